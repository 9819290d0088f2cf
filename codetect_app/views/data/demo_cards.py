"""The demos, each one click from its ranking."""

import streamlit as st

from codetect_app.demos import enron_files
from codetect_app.demos.catalog import DEMOS
from codetect_app.frame.text import say
from codetect_app.views.common.tour import begin_tour, end_tour


def demo_cards() -> str | None:
    """The id of the demo that was clicked."""
    chosen = None
    st.header("Try a demo", anchor=False)
    for column, (demo_id, demo) in zip(st.columns(3, border=True), DEMOS.items(), strict=True):
        download = demo.stem == "enron" and enron_files.needs_download()
        with column:
            say(demo.name, "strong")
            say(demo.about, "quiet")
            with st.container(horizontal=True, vertical_alignment="center"):
                if st.button(
                    "Download from GitHub and rank" if download else "Show the ranking",
                    key=demo_id,
                    type="primary" if demo.stem == "books" else "secondary",
                ):
                    end_tour()
                    chosen = demo_id
                if not download and st.button(
                    "Take the tour",
                    key=f"tour-{demo_id}",
                    type="tertiary",
                    icon=":material/play_circle:",
                ):
                    begin_tour(demo_id)
                    chosen = demo_id
    return chosen
