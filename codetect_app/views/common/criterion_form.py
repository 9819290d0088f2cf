"""Naming a criterion, and saying how many of its entries to test."""

import streamlit as st

from codetect_app.frame.text import explained, say
from codetect_app.session.state import View
from codetect_app.views.common.recording import failures, record
from codetect_core.audit.criteria import SAMPLES, TAKES, Criterion
from codetect_core.results.filtering import Filter

USUAL_SIZE = 25


def criterion_form(view: View, conditions: Filter, flags: tuple[str, ...]) -> bool:
    """Whether one was added. With no conditions, it is a sample of the rest."""
    is_sample = conditions == Filter() and not flags
    takes = SAMPLES if is_sample else list(TAKES)
    takes = [own for own in takes if view.analysis.dataset.is_ledger or own != "monetary-unit"]
    key = f"criterion-{is_sample}"
    with st.container(width=440, gap="xsmall"):
        take = st.selectbox("Test", takes, format_func=TAKES.__getitem__, key=f"{key}-take")
        with st.form(key, border=False):
            name = st.text_input("Name of the criterion", TAKES[take] * is_sample).strip()
            rationale = st.text_input("Why test these?").strip()
            size, seed, why_fewer = 0, 1, ""
            left, right = st.columns(2)
            if take != "all":
                size = left.number_input("How many to test", 1, value=USUAL_SIZE)
            if take in SAMPLES:
                seed = right.number_input("Seed", 0, value=1, help="The same seed draws the same.")
            if take != "all" and not is_sample:
                why_fewer = st.text_input("Why are fewer than all enough?").strip()
            if not st.form_submit_button("Add the criterion", type="primary"):
                return False
        with explained():
            criterion = Criterion(name, rationale, conditions, flags, take, size, seed, why_fewer)
            if name in (own.name for own in view.review().criteria):
                say("A criterion has this name already. Remove it first, or rename this.", "error")
            elif record(view, [criterion.as_change()]):
                say(f"Added. The selection now has {view.review().counts['Selected']:,}.", "note")
                return True
            failures()
    return False
