"""What a finding can carry besides its note, and the own amount of each that is marked with it."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import pandas as pd
import streamlit as st

from codetect_app.session.state import View
from codetect_core.audit.findings import Details, offered_details, recorded_details

MISSTATED = "Amount misstated"
ROW_HEIGHT, MOST_ROWS = 30, 6


def finding_form(
    view: View, graph: int, others: Sequence[int], record: Callable[[dict[int, Details]], None]
) -> None:
    """`record` gets the details of `graph` and of each of the `others`."""
    review, dataset = view.review(), view.analysis.dataset
    corrections = view.results.corrections if view.analysis.priorities else None
    offered = offered_details(review, corrections, [graph, *others])
    details, state, key = offered[graph], st.session_state, view.key(f"finding-{graph}")
    # Edits go by row, so they must not outlive this list of rows.
    others_key = f"{key}-others-{hash(tuple(others))}"

    def submit() -> None:
        amount, entry = state.get(f"{key}-amount"), state.get(f"{key}-entry", "")
        given = {graph: Details(amount, entry.strip(), state[f"{key}-evidence"].strip())}
        edits = state.get(others_key, {}).get("edited_rows", {})
        for row, other in enumerate(others):
            misstated = edits.get(row, {}).get(MISSTATED, offered[other].misstated)
            if misstated is None and state.get(f"{others_key}-whole"):
                misstated = float(dataset.graphs["amount"].iat[other])
            given[other] = offered[other]
            if misstated != offered[other].misstated:  # the correction was for another amount
                given[other] = replace(offered[other], misstated=misstated, correcting_entry="")
        record(given)

    def cancel() -> None:
        state.pop("finding-for", None)

    with st.form(key, enter_to_submit=False):
        with st.container(horizontal=True):
            if dataset.is_ledger:
                misstated = None if details.misstated is None else float(details.misstated)
                about = "In this entry alone. Give 0 if the finding misstates nothing."
                st.number_input(
                    MISSTATED, 0.0, value=misstated, key=f"{key}-amount", width=170, help=about
                )
                st.text_area(
                    "Correcting entry", details.correcting_entry, key=f"{key}-entry", height=95
                )
            hint = "Such as an invoice's number"
            st.text_input(
                "Evidence seen", details.evidence, key=f"{key}-evidence", placeholder=hint
            )
        if others and dataset.is_ledger:
            _amounts_of_others(view, {other: offered[other] for other in others}, others_key)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.form_submit_button("Record the finding", type="primary", on_click=submit)
            st.form_submit_button("Cancel", on_click=cancel)
            advice = "Only the note above is required."
            if graph not in recorded_details(review) and details != Details():
                advice += " What is filled in here is a proposal, so check it."
            st.caption(advice)


def _amounts_of_others(view: View, offered: dict[int, Details], key: str) -> None:
    entries = view.analysis.dataset.graphs.take(list(offered))
    rows = pd.DataFrame(
        {
            "Marked with it": entries["id"],
            "Description": entries["description"],
            "Amount": entries["amount"],
            MISSTATED: pd.Series([own.misstated for own in offered.values()], entries.index, float),
        }
    )
    st.caption("Each counts once, with its own amount. Double-click an amount to change it.")
    st.data_editor(
        rows,
        column_config={
            "Amount": st.column_config.NumberColumn(format="%,.2f"),
            MISSTATED: st.column_config.NumberColumn(format="%,.2f", min_value=0),
        },
        disabled=list(rows.columns.drop(MISSTATED)),
        hide_index=True,
        height="auto" if len(rows) <= MOST_ROWS else ROW_HEIGHT * (MOST_ROWS + 1),
        row_height=ROW_HEIGHT,
        key=key,
    )
    if rows[MISSTATED].isna().any():
        st.checkbox("Where no amount is given, the whole entry is misstated", key=f"{key}-whole")
