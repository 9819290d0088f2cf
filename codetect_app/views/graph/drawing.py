"""The drawing of a graph with its cover, and the nearest ordinary graph beside it."""

from dataclasses import dataclass, field
from html import escape

import streamlit as st
from streamlit.components.v1 import declare_component

from codetect_app.frame.clicks import clickable, link
from codetect_app.frame.text import picture, say
from codetect_app.pictures.scene import Scene, build_scene
from codetect_app.pictures.svg import scene_svg
from codetect_app.session.state import View
from codetect_core.results.analysis import Analysis
from codetect_core.results.marks import Marks
from codetect_core.results.nearest import Nearest, nearest_ordinary

LEAST_HEIGHT, MOST_HEIGHT, FOOTER = 210, 640, 56
WIDEST_BESIDE_NEAREST = 640


@dataclass
class _Opened:
    """How far the user has opened the graph that is shown."""

    place: tuple[str, int, str]  # the run, the graph and the score
    groups: set[str] = field(default_factory=set)
    whole: bool = False

    def follow(self, click: str) -> None:
        kind, _, key = click.partition(":")
        if kind == "group":
            self.groups.add(key)
        elif kind in ("whole", "gather"):
            self.groups, self.whole = set(), kind == "whole"


def drawing_with_nearest(view: View, graph: int, marks: Marks) -> str | None:
    """Gives `account:NAME` when an account is clicked."""
    analysis, opened = view.analysis, _opened(view, graph)
    scene = build_scene(
        analysis, graph, view.rare_limit, marks=marks, opened=opened.groups, whole=opened.whole
    )
    is_rarity = _is_about_rarity(view, graph)
    nearest = nearest_ordinary(analysis, graph, view.rare_limit) if is_rarity else None
    has_example = nearest is not None and nearest.graph is not None
    is_beside = has_example and scene.width <= WIDEST_BESIDE_NEAREST
    left, right = st.columns([3.3, 1]) if is_beside else (st.container(), st.container())
    with left.container(gap=None):
        clicked = clickable(_controls(view, scene, opened), "graph-drawing", opened.follow)
        _drawing(analysis, scene)
    if nearest:
        with right:
            _nearest(view, nearest, is_beside)
    return clicked


def _is_about_rarity(view: View, graph: int) -> bool:
    """A slip has its correction instead, and an ordinary event needs none."""
    priorities = view.analysis.priorities
    if view.rank_by != "priority" or not priorities:
        return True
    return view.row(graph)["concern"] in ("", "Unusual") and not priorities.names_event(graph)


def _opened(view: View, graph: int) -> _Opened:
    place = view.facts["run"], graph, view.rank_by
    if "opened" not in st.session_state or st.session_state["opened"].place != place:
        st.session_state["opened"] = _Opened(place)
    return st.session_state["opened"]


def _controls(view: View, scene: Scene, opened: _Opened) -> str:
    """With the hidden button through which the drawing reports its clicks."""
    words, parts = view.analysis.dataset.words, []
    if scene.is_gathered:
        about = (
            f"The {words.nodes} that matter most here are named, and the rest are gathered by "
            f"{words.label}. Click a group to open it."
        )
        parts.append(f"<span>{escape(about)}</span>")
        if not opened.whole:
            parts.append(link(f"Show the whole {words.graph}", "whole"))
    if opened.whole or opened.groups:
        parts.append(link("Gather them again", "gather"))
    relay = '<button class="ct-relay" data-click="" hidden></button>'
    return relay + f'<div class="ct-under ct-controls">{"".join(parts)}</div>' * bool(parts)


def _drawing(analysis: Analysis, scene: Scene) -> None:
    # pyvis takes half a second to import, which the other pages need not wait for.
    from codetect_app.pictures.interactive import LIBRARY_FOLDER, drawing_html

    # A component's folder is served as files, so the browser caches the 700 KB library.
    library = declare_component("vis", path=LIBRARY_FOLDER)
    html = drawing_html(analysis, scene, f"component/{library.name}/vis-network.min.js")
    for_cover = 100 + 90 * min(len(scene.cover), 3)
    height = max(LEAST_HEIGHT, for_cover, round(scene.height) + FOOTER)
    st.iframe(html, height=min(height, MOST_HEIGHT))


def _nearest(view: View, nearest: Nearest, is_beside: bool) -> None:
    analysis = view.analysis
    if nearest.graph is None:
        say(nearest.sentence, "quiet")
        return
    with st.container(
        border=True, gap="xsmall", horizontal=not is_beside, vertical_alignment="center"
    ):
        with st.container(gap="xsmall"):
            say(f"Nearest ordinary {analysis.dataset.words.graph}", "strong")
            say(nearest.sentence)
        example = build_scene(analysis, nearest.graph, view.rare_limit, score="")
        picture(scene_svg(example), "An example", 80 if is_beside else 130)
        if st.button("See examples", icon=":material/arrow_forward:"):
            like = analysis.dataset.graphs["id"].iloc[nearest.graph]
            view.open_ranking(patterns=nearest.patterns, like=like)
