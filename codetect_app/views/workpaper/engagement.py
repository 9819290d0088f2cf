"""Whose books these are, what amounts matter, and what the flags need to be told."""

from dataclasses import replace
from datetime import date
from typing import Any

import streamlit as st

from codetect_app.frame.text import explained, facts, say
from codetect_app.session.state import View
from codetect_app.views.workpaper.selection_shift import can_rank, propose, save_or_ask
from codetect_core.audit.bases import basis_of_each, materiality_bases
from codetect_core.audit.engagement import EARLIEST, engagement_change

CONFIRMED = ["year_end", "automatic_journals", "automatic_users"]  # saving accepts a proposal
RANKS_AGAIN = (
    "An earlier release made this ranking. Another materiality or trivial amount ranks again, with "
    "this release's order and reasons. Reviews stay."
)


def engagement_form(view: View) -> None:
    review = view.review()
    with st.form(view.key("engagement"), border=False, enter_to_submit=False):
        entered = _fields(view)
        if view.analysis.priorities and view.analysis.priorities.is_earlier and can_rank(view):
            say(RANKS_AGAIN, "quiet")
        is_saved = st.form_submit_button("Save the engagement", type="primary")
    if is_saved:
        with explained():
            engagement = replace(review.engagement, **entered)  # which checks them
            changed = {
                name: value
                for name, value in entered.items()
                if value != getattr(review.stated if name in CONFIRMED else review.engagement, name)
            }
            st.session_state.pop("pending-engagement", None)
            if changed:
                propose(view, engagement_change(**changed), engagement)
    with explained():
        save_or_ask(view)
    if bases := materiality_bases(view.analysis, review.engagement.year_end):
        say("Bases for materiality, for that year and by account type", "quiet")
        facts({name: f"{amount:,.0f}" for name, amount in bases.items()})
        basis = basis_of_each(view.analysis, review.engagement.year_end)
        say("\n".join(f"• {name}: {text}" for name, text in basis.items()), "quiet")


def _fields(view: View) -> dict[str, Any]:
    review, dataset = view.review(), view.analysis.dataset
    shown, stated = review.engagement, review.stated
    entered: dict[str, Any] = {}
    with st.container(horizontal=True):
        entered["client"] = st.text_input("Client", shown.client or "").strip() or None
        if not dataset.is_ledger:
            return entered
        label = "Year end (proposed)" if shown.year_end and not stated.year_end else "Year end"
        entered["year_end"] = st.date_input(
            label, shown.year_end, EARLIEST, date.max, format="YYYY-MM-DD", width=160
        )
        currency = st.text_input("Currency", shown.currency or "", width=100)
        entered["currency"] = currency.strip() or None
        for name, label, about in (
            ("materiality", "Materiality", "Larger amounts rank higher, and smaller ones lower."),
            ("trivial", "Trivial amount", "Smaller ones rank low, and are not added to findings."),
        ):
            amount = getattr(shown, name) and float(getattr(shown, name))
            entered[name] = st.number_input(label, 0.0, value=amount, help=about, width=180) or None
    with st.container(horizontal=True):
        is_proposal = stated.automatic_journals is stated.automatic_users is None
        for column, values in view.results.choices_of.items():
            name, label = f"automatic_{column}s", f"Automatic {column}s"
            before = getattr(shown, name) or ()
            if is_proposal and before:
                label += " (proposed)"
            about = "Entries that are automatic neither by journal nor by user are flagged manual."
            options = sorted({*values, *before})
            entered[name] = tuple(st.multiselect(label, options, before, help=about))
        words = st.text_input("Keywords to flag, with commas between", ", ".join(shown.keywords))
        entered["keywords"] = tuple(filter(None, map(str.strip, words.split(","))))
    return entered
