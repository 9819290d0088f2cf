"""The chosen dot, beside the chart."""

import streamlit as st

from codetect_app.frame.text import picture, say
from codetect_app.pictures.scene import build_scene
from codetect_app.pictures.svg import scene_svg
from codetect_app.session.state import View
from codetect_app.views.common.caption import caption_of, reason_banner


def preview(view: View, graph: int) -> None:
    row, words = view.row(graph), view.analysis.dataset.words
    say(f"Rank {row['rank']:,}: {row['id']}", "strong")
    say(caption_of(row, view.review().currency), "quiet")
    reason_banner(view, graph)
    picture(
        scene_svg(build_scene(view.analysis, graph, view.rare_limit, view.rank_by)),
        "The graph",
        150 if view.rank_by == "priority" else 205,
    )
    if st.button(f"Open this {words.graph}", type="primary", icon=":material/arrow_forward:"):
        view.open_graph(graph)
