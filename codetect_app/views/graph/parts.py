"""One graph on a page: its facts, its drawings and its lines."""

import numpy as np
import streamlit as st
from streamlit.components.v1 import declare_component

from codetect_app.frame.text import picture, say
from codetect_app.pictures.scene import Scene, build_scene
from codetect_app.pictures.svg import scene_svg
from codetect_app.session.state import View
from codetect_core.graphs.completeness import readable_lines
from codetect_core.graphs.dataset import Dataset
from codetect_core.results.analysis import Analysis
from codetect_core.results.nearest import nearest_ordinary

LINES_SHOWN = 5000


def _drawing(analysis: Analysis, scene: Scene) -> None:
    # pyvis takes half a second to import, which the other pages need not wait for.
    from codetect_app.pictures.interactive import LIBRARY_FOLDER, drawing_html

    # A component's folder is served as files, so the browser caches the 700 KB library.
    library = declare_component("vis", path=LIBRARY_FOLDER)
    html = drawing_html(analysis, scene, f"component/{library.name}/vis-network.min.js")
    tall = scene.compact or any(node.y > 250 for node in scene.nodes.values())
    st.iframe(html, height=(590 if len(scene.nodes) > 60 else 520) if tall else 300)


def lines_table(dataset: Dataset, graph: int) -> None:
    own = dataset.lines_of(graph)
    lines = readable_lines(dataset, own.head(LINES_SHOWN)).drop(columns="id")
    config = st.column_config
    in_cents = not dataset.is_ledger or not (own["amount"] % 10 ** (dataset.decimals - 2)).any()
    money = f"%,.{2 if in_cents else dataset.decimals}f"
    formats = {name: config.NumberColumn(format=money) for name in ("Debit", "Credit")}
    dates = {name: config.DateColumn(format="YYYY-MM-DD") for name in ("Date", "Entered")}
    st.dataframe(
        lines.rename(columns=lambda name: name.replace("_", " ").capitalize()),
        column_config=formats | dates,
        hide_index=True,
        row_height=30,
        placeholder="",
        key=f"lines-{graph}",  # or the columns keep the last graph's widths
    )
    if len(own) > LINES_SHOWN:
        st.caption(f"These are the first {LINES_SHOWN:,} of {len(own):,} lines.")


def drawing_with_nearest(view: View, graph: int) -> None:
    analysis, words = view.analysis, view.analysis.dataset.words
    nearest = nearest_ordinary(analysis, graph, view.rare_limit)
    scene = build_scene(analysis, graph, view.rare_limit, view.rank_by)
    if view.rank_by == "priority" and view.row(graph)["concern"] not in ("", "Unusual"):
        _drawing(analysis, scene)  # its correction or case stands above
        return
    if nearest.graph is None:
        _drawing(analysis, scene)
        say(nearest.sentence, "quiet")
        return
    is_wide = scene.compact or len({node.x for node in scene.nodes.values()}) > 3
    left, right = (st.container(), st.container()) if is_wide else st.columns([3.3, 1])
    with left:
        _drawing(analysis, scene)
    with right.container(
        border=True, gap="xsmall", horizontal=is_wide, vertical_alignment="center"
    ):
        with st.container(gap="xsmall"):
            say(f"Nearest ordinary {words.graph}", "strong")
            say(nearest.sentence)
        example = build_scene(analysis, nearest.graph, view.rare_limit, score="")
        picture(scene_svg(example), "An example", 90 if is_wide else 120)
        if st.button("See examples", icon=":material/arrow_forward:"):
            like = analysis.dataset.graphs["id"].iloc[nearest.graph]
            view.open_ranking(patterns=nearest.patterns, like=like)


def flags_line(view: View, graph: int) -> None:
    if view.analysis.dataset.is_ledger:
        say(f"Flags: {view.review().flags.of(np.array([graph]))[0] or 'none'}.", "quiet")
