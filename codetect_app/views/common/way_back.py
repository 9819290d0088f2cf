"""The one way back from a side trip."""

import streamlit as st

from codetect_app.frame.text import say
from codetect_app.session.state import View


def way_back_label(view: View) -> str:
    trip = view.trips[-1]
    if trip.page != "graph" or trip.place.graph is None:
        return f"Back to {trip.page.capitalize()}"
    return f"Back to {view.analysis.dataset.graphs['id'].iat[trip.place.graph]}"


def way_back(view: View) -> None:
    """Above the list that a side trip has led to."""
    if not view.trips:
        return
    with st.container(
        horizontal=True, vertical_alignment="center", key=f"back-to-{view.trips[-1].page}"
    ):
        # The id stays out of the button, whose label is Markdown.
        is_pressed = st.button("Go back", type="primary", shortcut="B", icon=":material/undo:")
        say(f"{way_back_label(view)}. This side trip leaves no filter behind.", "quiet")
    if is_pressed:
        view.open_page(view.end_trip())
