"""What a tab keeps over a reload, which starts a new session.

A search may name a client's supplier, so it stays in the server's memory. The address holds only
a random word by which to find it.
"""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from threading import Lock
from typing import Any

import streamlit as st

MOST_TABS = 500


@dataclass
class Tab:
    word: str = field(default_factory=lambda: secrets.token_hex(6))
    tour: tuple[str, int | None] | None = None  # the demo, and the stop once there is one
    run: tuple[str, str] | None = None  # the analysis and the run that `choices` are about
    choices: dict[str, Any] = field(default_factory=dict)  # fields of the view
    view: Any = None  # whose choices to keep; with its results, it is too large to keep itself


_KEPT: dict[str, Tab] = {}
_KEEPING = Lock()


def this_tab() -> Tab:
    """A new session gets a word of its own, so a duplicated tab leaves the first alone."""
    if "tab" not in st.session_state:
        earlier = _KEPT.get(st.query_params.get("tab", ""), Tab())
        st.session_state["tab"] = Tab(tour=earlier.tour, run=earlier.run, choices=earlier.choices)
    tab: Tab = st.session_state["tab"]
    return tab


@contextmanager
def kept_over_reload() -> Iterator[None]:
    """Around a whole run. After `st.stop`, the session's state can no longer be read."""
    tab = this_tab()
    try:
        yield
    finally:
        if tab.view:
            tab.run, tab.choices = (tab.view.saved.id, tab.view.facts["run"]), tab.view.choices()
        with _KEEPING:
            _KEPT.pop(tab.word, None)
            _KEPT[tab.word] = Tab(tab.word, tab.tour, tab.run, tab.choices)
            if len(_KEPT) > MOST_TABS:
                del _KEPT[next(iter(_KEPT))]
