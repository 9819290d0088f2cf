"""Writing to the review log from a page. What cannot be written is shown, never dropped."""

import json
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import streamlit as st

from codetect_app.documents.reviewer import UNNAMED, remember_name, usual_name
from codetect_app.frame.text import explained, say
from codetect_app.session.state import View
from codetect_core.audit.log import Change
from codetect_core.audit.staleness import Seen, Stale
from codetect_core.base.errors import InputError


@dataclass
class Watch:
    """What this tab knows of the log, since it came to an entry or a step of the workpaper.

    A redraw does not count as seeing: leaving a text box redraws the page in the instant before
    the click that follows. For that reason too, a signature is told of every change on its own.
    """

    subject: Hashable
    for_changes: Seen
    for_signing: Seen


def watch(view: View, subject: Hashable) -> None:
    """Call this before drawing anything that writes about `subject`."""
    subject = view.saved.id, subject
    current = st.session_state.get("watch")
    if current is None or current.subject != subject:
        seen = Seen(view.facts, view.review().last_change)
        st.session_state["watch"] = Watch(subject, seen, seen)


def refusals() -> int:
    """For a button's key, so that a double click cannot override a refusal."""
    return int(st.session_state.get("refusals", 0))


def reviewer() -> str:
    """Empty until the user has given a name. A tab never takes over a name given in another."""
    if "reviewer" not in st.session_state:
        st.session_state["reviewer"] = usual_name()
    return str(st.session_state["reviewer"])


def name_reviewer(name: str) -> None:
    st.session_state["reviewer"] = name
    with explained():
        remember_name(name)


def reviewer_field() -> None:
    label, hint = "Your name in the review log", "Not given yet"
    name = st.text_input(label, reviewer(), placeholder=hint, width=230).strip()
    if name and name != reviewer():
        name_reviewer(name)


def ask_name() -> None:
    with (
        st.form("name", border=False),
        st.container(horizontal=True, vertical_alignment="bottom", key="name-asked"),
    ):
        name = st.text_input("Your name in the review log", width=260).strip()
        is_given = st.form_submit_button("Start reviewing", type="primary")
        st.caption("Each status and note is recorded under it. You are asked only once.")
    if is_given and name:
        name_reviewer(name)
        st.rerun()


def record(view: View, changes: Sequence[Change], signer: str = "") -> int:
    """The number of the last change, or 0 if they could not be saved."""
    own: Watch | None = st.session_state.get("watch")
    if own is None or not any(map(_is_watched, changes)):
        seen = None
    else:
        seen = own.for_signing if signer else own.for_changes
    try:
        last = view.saved.record(changes, signer or reviewer() or UNNAMED, seen)
    except InputError as error:
        if own and isinstance(error, Stale):
            st.session_state["refusals"] = refusals() + 1
            if signer:
                own.for_signing = error.seen
            else:
                own.for_changes = error.seen
        outcome = "Not signed." if signer else "Not saved."
        st.session_state["unsaved"] = "\n".join([f"{outcome} {error}", *_typed(changes)])
        return 0
    if own:
        written = range(last - len(changes) + 1, last + 1)
        own.for_changes = own.for_changes.knowing(written)
        own.for_signing = own.for_signing.knowing(written)
    return last


def _is_watched(change: Change) -> bool:
    """Criteria are written from pages that watch nothing, and overwrite no conclusion."""
    return bool(change.entry) or change.kind in ("sign-off", "conclusion", "engagement")


def _typed(changes: Sequence[Change]) -> list[str]:
    """What a redraw may take out of its box."""
    for change in changes[:1]:
        if change.kind == "note":
            return [f"Your note on {change.entry}: {change.value}"]
        if change.kind in ("conclusion", "engagement"):
            return [f"You typed: {own}" for own in json.loads(change.value).values() if own]
    return []


def refuse(message: str) -> bool:
    """Leaves the message for `failures`, and gives False."""
    st.session_state["unsaved"] = message
    return False


def failures() -> None:
    if message := st.session_state.pop("unsaved", ""):
        say(message, "error")
