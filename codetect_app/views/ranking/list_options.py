"""What is seldom changed about the ranking's list: its order, its folding, and its download."""

import streamlit as st

from codetect_app.session.state import View
from codetect_app.views.common.score_names import SCORE_NAMES
from codetect_app.views.ranking.cells import reading_columns
from codetect_app.views.ranking.priority_notes import apart_note
from codetect_app.views.ranking.table import UNSORTED, csv_download, usual_sort


def list_options(view: View) -> None:
    with st.popover("List options"), st.container(width=440):
        _sort(view)
        _fold(view)
        csv_download(view)
        apart_note(view)


def _sort(view: View) -> None:
    """By any column, whereas only some headings sort."""
    headings = {
        column.name: column.heading
        for column in reading_columns(view)
        if column.name not in UNSORTED and column.name not in SCORE_NAMES
    }
    sorted_by, is_descending = view.sort or ("rank", False)
    # A click on a heading sorts too, and then these must start afresh.
    name_key, reverse_key = view.key(f"sort{view.sort}"), view.key(f"descending{view.sort}")

    def sort(order: tuple[str, bool]) -> None:
        view.sort = None if order[0] == "rank" else order
        view.graph = None

    names = list(headings)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "Sort by",
            names,
            names.index(sorted_by) if sorted_by in names else 0,
            headings.__getitem__,
            key=name_key,
            on_change=lambda: sort(usual_sort(st.session_state[name_key])),
        )
        st.toggle(
            "Descending",
            is_descending,
            key=reverse_key,
            disabled=view.sort is None,
            on_change=sort,
            args=[(sorted_by, not is_descending)],
        )


def _fold(view: View) -> None:
    words = view.analysis.dataset.words
    about = f"One row for {words.graphs} with the same {words.nodes} and shape."
    if view.rank_by == "priority":
        about = (
            "One row for a case, or for entries with one concern, like accounts and like amounts."
        )
    with st.container(gap=None):
        view.fold = st.toggle("Fold alike", view.fold, key=view.key("fold"))
        st.caption(about)
