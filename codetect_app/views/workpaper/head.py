"""The head of the ranking, as the first criterion."""

from dataclasses import replace
from typing import Any

import streamlit as st

from codetect_app.session.state import View
from codetect_app.views.common.recording import record
from codetect_app.views.common.score_names import SCORE_NAMES

WAYS = ["The top", "A cut-off"]
USUAL_CUTOFF = {"priority": 20.0, "surprise": 50.0, "code_length": 50.0}


def head_form(view: View) -> None:
    review, dataset = view.review(), view.analysis.dataset
    rule, state = review.rule, st.session_state

    if state.get("rule-shown", rule) != rule:  # another tab changed it
        view.edition += 1
    state["rule-shown"] = rule

    def save(name: str, key: str) -> None:
        """Only the field that changed, in case another tab has changed the rest."""
        value = state[key].strip() if name == "rationale" else state[key]
        if name == "way":
            name, value = "cutoff", USUAL_CUTOFF[rule.score] if value == WAYS[1] else None
        if record(view, [replace(view.review().rule, **{name: value}).as_change()]):
            state["rule-shown"] = replace(state["rule-shown"], **{name: value})

    def bound(name: str, width: int | str) -> dict[str, Any]:
        key = view.key(name)
        return {"key": key, "on_change": save, "args": (name, key), "width": width}

    with st.container(horizontal=True, vertical_alignment="bottom"):
        way = WAYS[rule.cutoff is not None]
        st.segmented_control("Select", WAYS, default=way, required=True, **bound("way", "content"))
        if rule.cutoff is None:
            st.number_input("How many", 0, value=rule.top, step=10, **bound("top", 130))
        else:
            st.number_input("Score, at least", value=rule.cutoff, step=5.0, **bound("cutoff", 130))
        scores = view.analysis.scores
        index = scores.index(rule.score)
        st.selectbox("By", scores, index, SCORE_NAMES.__getitem__, **bound("score", 140))
        if dataset.is_ledger:
            least = bound("min_amount", 160)
            st.number_input("Amount, at least", value=rule.min_amount, placeholder="Any", **least)
        why = bound("rationale", "stretch")
        st.text_input("Rationale", rule.rationale, placeholder="Why test these?", **why)
