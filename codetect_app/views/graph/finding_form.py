"""What a finding can carry besides its note."""

from collections.abc import Callable

import streamlit as st

from codetect_app.session.state import View
from codetect_core.audit.findings import Details, proposed_details, recorded_details


def finding_form(view: View, graph: int, record: Callable[[Details], None]) -> None:
    details = recorded_details(view.review()).get(graph)
    is_proposal = details is None and bool(view.analysis.priorities)
    if is_proposal:
        details = proposed_details(view.results.corrections, graph)
    details, state, key = details or Details(), st.session_state, view.key(f"finding-{graph}")

    def submit() -> None:
        amount, entry = state.get(f"{key}-amount"), state.get(f"{key}-entry", "")
        record(Details(amount, entry.strip(), state[f"{key}-evidence"].strip()))

    def cancel() -> None:
        state.pop("finding-for", None)

    with st.form(key, enter_to_submit=False):
        with st.container(horizontal=True):
            if view.analysis.dataset.is_ledger:
                misstated = None if details.misstated is None else float(details.misstated)
                st.number_input(
                    "Amount misstated", 0.0, value=misstated, key=f"{key}-amount", width=170
                )
                st.text_area(
                    "Correcting entry", details.correcting_entry, key=f"{key}-entry", height=95
                )
            hint = "Such as an invoice's number"
            st.text_input(
                "Evidence seen", details.evidence, key=f"{key}-evidence", placeholder=hint
            )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.form_submit_button("Record the finding", type="primary", on_click=submit)
            st.form_submit_button("Cancel", on_click=cancel)
            advice = "Only the note above is required."
            if is_proposal and details != Details():
                advice += " What is filled in here is a proposal, so check it."
            st.caption(advice)
