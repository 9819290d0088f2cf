"""Which graph the Graph page shows, and the way to its neighbours in the filtered ranking."""

import streamlit as st

from codetect_app.frame.text import say
from codetect_app.session.state import View
from codetect_core.audit.review import SELECTED


def follow_url(view: View) -> int:
    dataset = view.analysis.dataset
    if st.query_params.get("within") == "selection" and view.graph is None:  # after a reload
        view.keep_to_selection()
    wanted = st.query_params.get("id")
    if wanted is not None:
        found = dataset.find(wanted)
        if found is None:
            say(
                f"There is no {dataset.words.graph} “{wanted}” here, so another is shown.",
                "warning",
            )
        else:
            view.graph = found
    graph = view.current() if view.graph is None else view.graph
    step_to(view, graph)
    return graph


def step_to(view: View, graph: int) -> None:
    view.graph, graph_id = graph, view.analysis.dataset.graphs["id"].iloc[graph]
    if st.query_params.get("id") != graph_id:
        st.query_params["id"] = graph_id
    if view.status == SELECTED and "within" not in st.query_params:
        st.query_params["within"] = "selection"


def step_buttons(view: View, graph: int) -> None:
    listed, position = view.listed(), view.position(graph)
    before, after = (-1, 0) if position is None else (position - 1, position + 1)
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        if position is not None and len(listed) < len(view.ranking.order):
            among = "selected" if view.status == SELECTED else "listed"
            why = "Those alike are folded into one row of the ranking." if view.is_folded else None
            st.caption(f"{position + 1:,} of {len(listed):,} {among}", width="content", help=why)
        for label, target, key in ("Previous", before, "Left"), ("Next", after, "Right"):
            exists = 0 <= target < len(listed)
            st.button(
                label,
                shortcut=key,
                disabled=not exists,
                on_click=step_to,
                args=(view, int(listed[target]) if exists else graph),
            )
