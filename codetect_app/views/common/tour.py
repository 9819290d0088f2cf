"""A demo's guided tour: a slim bar above the real pages."""

from typing import NoReturn

import streamlit as st

from codetect_app.demos.catalog import DEMOS
from codetect_app.demos.tours import tour_of
from codetect_app.frame.text import say
from codetect_app.session import jobs
from codetect_app.session.reloading import this_tab
from codetect_app.session.state import View, view_of
from codetect_core.base.errors import InputError
from codetect_core.storage.store import Store


def reveal_key(demo_id: str) -> str:
    """Of the switch that shows what was planted."""
    return f"reveal-{demo_id}"


def begin_tour(demo_id: str) -> None:
    """The bar takes the presenter to the first stop as soon as the demo is ranked."""
    this_tab().tour = demo_id, None


def end_tour() -> None:
    this_tab().tour = None


def is_touring() -> bool:
    return this_tab().tour is not None


def tour_bar() -> None:
    demo_id, number = this_tab().tour or ("", None)
    if not demo_id or not (view := _toured_view(demo_id)):
        return
    stops = tour_of(view.analysis, DEMOS[demo_id])
    if number is None or number >= len(stops):  # a demo that is run again may lose a stop
        _go_to(view, 0)
    st.session_state.setdefault(reveal_key(demo_id), stops[number].reveals)  # after a reload
    with st.container(horizontal=True, vertical_alignment="center", key="tour-bar"):
        st.html(f"<b>Stop {number + 1} of {len(stops)}</b>", width="content")
        say(stops[number].text)
        # No shortcuts, and no "Next": the Graph page has those.
        if st.button("Back", key="tour-back", disabled=number == 0):
            _go_to(view, number - 1)
        is_last = number == len(stops) - 1
        if st.button("Continue", key="tour-continue", type="primary", disabled=is_last):
            _go_to(view, number + 1)
        st.button("End tour", key="tour-end", type="tertiary", on_click=end_tour)


def _toured_view(demo_id: str) -> View | None:
    """None while the demo is being ranked. Opening anything else ends the tour."""
    if (st.query_params.get("analysis") or st.session_state.get("analysis")) != demo_id:
        end_tour()
        return None
    job, saved = jobs.JOBS.get(demo_id), Store().find(demo_id)
    if saved is None or (job and job.running):
        return None
    try:
        return view_of(saved)
    except InputError:  # the page itself says what is wrong
        return None


def _go_to(view: View, number: int) -> NoReturn:
    demo_id = view.saved.id
    stop = tour_of(view.analysis, DEMOS[demo_id])[number]
    this_tab().tour = demo_id, number
    st.session_state[reveal_key(demo_id)] = stop.reveals
    # Whatever the presenter tried meanwhile, the page must show the ranks that the bar quotes.
    view.trips = ()
    view.set_filter()
    view.rank(view.analysis.scores[0])
    if stop.graph is not None:
        view.open_graph(stop.graph)
    view.open_page(stop.page)
