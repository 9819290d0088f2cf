"""Choosing the graphs to test."""

import streamlit as st

from codetect_app.state import View
from codetect_app.views.recording import failures, record
from codetect_app.views.score_names import SCORE_NAMES
from codetect_app.views.text import say
from codetect_core.scores.ranking import SCORES
from codetect_core.workpaper.review import Rule

WAYS = ["The top", "A cut-off"]


def selection_form(view: View) -> None:
    review, dataset = view.review(), view.analysis.dataset
    old, things = review.rule, dataset.words.graphs
    with st.container(horizontal=True, vertical_alignment="bottom"):
        way = st.segmented_control(
            "Select", WAYS, default=WAYS[old.cutoff is not None], required=True
        )
        top, cutoff, amount = old.top, None, None
        if way == WAYS[0]:
            top = st.number_input("How many", 0, value=old.top, step=10, width=130)
        else:
            cutoff = st.number_input(
                "Bits, at least", 0.0, value=old.cutoff or 50.0, step=5.0, width=130
            )
        score = st.selectbox(
            "By", SCORES, SCORES.index(old.score), SCORE_NAMES.__getitem__, width=140
        )
        if dataset.is_ledger:
            amount = st.number_input(
                "Amount, at least", 0.0, value=old.min_amount, placeholder="Any", width=160
            )
    rationale = st.text_area(
        "Rationale", old.rationale, placeholder="Why is this selection enough?"
    )
    rule = Rule(score, top, cutoff, amount, rationale.strip())
    if rule != old and record(view, [rule.as_change()]):
        st.rerun()
    failures()
    say(
        f"{old.describe(things)} With {len(review.picks):,} picked by hand (Graph page, "
        f"under More), that makes {review.counts['Selected']:,}. Every change is recorded.",
        "quiet",
    )
