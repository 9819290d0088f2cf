"""The interactive pyvis drawing of a graph, with its cover beside it."""

from itertools import cycle
from pathlib import Path
from typing import Any

import pyvis
from jinja2 import Environment, FileSystemLoader
from pyvis.network import Network

from codetect_app.assets.paths import ASSETS
from codetect_app.pictures import palette
from codetect_app.pictures.scene import Arrow, Node, Scene, short_lines
from codetect_app.pictures.svg import data_uri, motif_svg
from codetect_core.results.analysis import Analysis

LIBRARY_FOLDER = Path(pyvis.__file__).parent / "templates" / "lib" / "vis-9.1.2"
# Too many labels to tell apart by colour alone also differ in shape.
SHAPES = [("dot", "●"), ("square", "■"), ("triangle", "▲"), ("triangleDown", "▼")]
_ASSETS = Environment(loader=FileSystemLoader(ASSETS), autoescape=True)


def drawing_html(analysis: Analysis, scene: Scene, library_url: str) -> str:
    network = Network(directed=True, cdn_resources="remote")
    labels = analysis.dataset.database.label_codes[1]
    shapes = dict(zip(labels, cycle(SHAPES if scene.compact else [("box", "■")])))
    for v, node in scene.nodes.items():
        network.add_node(v, shape=shapes[node.label][0], **_node_options(node, scene.compact))
    names = analysis.motifs["motif"].tolist()
    for arrow in scene.arrows:
        network.add_edge(arrow.source, arrow.target, **_edge_options(arrow, scene, names))
    colours = palette.label_colours(labels)
    listing = analysis.motifs.iloc[[row.row for row in scene.cover]].to_dict("records")
    pictures = [
        data_uri(motif_svg(analysis.motif_list[row.row], colours, row.rare, named=False))
        for row in scene.cover
    ]
    network.path = "drawing.html"
    network.templateEnv = _Page(
        scene=scene,
        cover=list(zip(scene.cover, listing, pictures, strict=True)),
        legend=sorted({(n.label, n.colour, shapes[n.label][1]) for n in scene.nodes.values()}),
        dataset=analysis.dataset,
        library_url=library_url,
        rare_colour=palette.RARE,
    )
    return network.generate_html()


class _Page:
    """Stands in for pyvis's template environment, to give our template values of our own."""

    def __init__(self, **values: Any) -> None:
        self.values = values

    def get_template(self, name: str) -> "_Page":
        self.template = _ASSETS.get_template(name)
        return self

    def render(self, nodes: Any, edges: Any, **_: Any) -> str:
        return self.template.render(nodes=nodes, edges=edges, **self.values)


def _node_options(node: Node, compact: bool) -> dict[str, Any]:
    lines = short_lines(node.title, 12 if compact else 24, 2)
    if not compact:
        lines.append(f"({short_lines(node.label, 24, 1)[0]})")
    fill = {"background": node.colour, "border": palette.RARE if node.marked else palette.NEUTRAL}
    return {
        "label": "\n".join(lines),
        "title": f"{node.title}\n{node.label}",
        "size": 15 if node.marked else 9,
        "color": fill | {"highlight": fill, "hover": fill},
        "borderWidth": 4 if node.marked else 1,
        "x": node.x,
        "y": node.y,
    }


def _edge_options(arrow: Arrow, scene: Scene, names: list[str]) -> dict[str, Any]:
    motif = arrow.motifs[0]
    ends = f"{scene.nodes[arrow.source].title} → {scene.nodes[arrow.target].title}"
    covered = ", ".join(names[row.row] + " (rare)" * row.rare for row in arrow.motifs)
    return {
        "text": ("◆ " * motif.rare + arrow.text).strip(),
        "title": "\n".join(filter(None, [ends, arrow.text, f"Covered by {covered}"])),
        "colour": motif.colour,
        "dashes": [8, 5] if motif.rare else False,
        "marked": arrow.marked,
        "motifs": [row.row for row in arrow.motifs],
        "smooth": arrow.bent and {"type": "curvedCW", "roundness": 0.1 if scene.compact else 0.3},
    }
