"""A graph's drawing as an SVG file, for the report and the command line alike."""

from codetect_app.pictures.scene import build_scene
from codetect_app.pictures.svg import figure_svg
from codetect_core.results.analysis import Analysis
from codetect_core.results.corrections import Corrections
from codetect_core.results.marks import marks_of


class Figures:
    """The drawings that the Graph page opens on, when it ranks by this score."""

    def __init__(self, analysis: Analysis, score: str) -> None:
        self.analysis, self.score = analysis, score
        self.corrections = Corrections(analysis) if score == "priority" else None

    def svg(self, graph: int) -> str:
        analysis, score = self.analysis, self.score
        marks = marks_of(analysis, graph, score, self.corrections)
        return figure_svg(
            build_scene(analysis, graph, analysis.default_rare_limit, score, marks=marks)
        )
