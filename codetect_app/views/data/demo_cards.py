"""The demos, each one click from its ranking."""

import streamlit as st

from codetect_app.demos import enron_files
from codetect_app.demos.catalog import DEMOS
from codetect_app.frame.text import say


def demo_cards() -> str | None:
    """The id of the demo that was clicked."""
    chosen = None
    for column, (demo_id, demo) in zip(st.columns(3, border=True), DEMOS.items(), strict=True):
        download = demo.stem == "enron" and enron_files.needs_download()
        with column:
            say(demo.name, "strong")
            say(demo.about, "quiet")
            if st.button(
                "Download from GitHub and rank" if download else "Show the ranking",
                key=demo_id,
                type="primary" if demo.stem == "books" else "secondary",
            ):
                chosen = demo_id
    return chosen
