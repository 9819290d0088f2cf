"""Writing to the review log from a page. What cannot be written is shown, never dropped."""

from collections.abc import Sequence

import streamlit as st

from codetect_app.documents.reviewer import remember_name, usual_name
from codetect_app.frame.text import explained, say
from codetect_app.session.state import View
from codetect_core.audit.log import Change
from codetect_core.base.errors import InputError


def reviewer() -> str:
    return st.session_state.get("reviewer") or usual_name()


def reviewer_field() -> None:
    name = st.text_input("Your name in the review log", reviewer(), width=230).strip()
    if name and name != reviewer():
        st.session_state["reviewer"] = name
        with explained():
            remember_name(name)


def record(view: View, changes: Sequence[Change]) -> int:
    """The number of the last change, or 0 if they could not be saved."""
    try:
        return view.saved.record(changes, reviewer())
    except InputError as error:
        notes = [f"\nYour note on {c.entry}: {c.value}" for c in changes[:1] if c.kind == "note"]
        st.session_state["unsaved"] = f"Not saved. {error}{''.join(notes)}"
        return 0


def failures() -> None:
    if message := st.session_state.pop("unsaved", ""):
        say(message, "error")
