"""Each account's type and where it came from, to correct one by one or by prefix."""

import pandas as pd
import streamlit as st

from codetect_app.frame.text import say
from codetect_app.session.draft import Draft
from codetect_core.intake.ledger.account_types import PLAIN_TYPES

COLUMNS = {
    "account": "Account",
    "name": "Name",
    "type": "Type",
    "source": "Type from",
    "doubt": "Doubt",
    "amount": "Debits and credits",
}


def editor(draft: Draft, accounts: pd.DataFrame) -> None:
    given, key = draft.given, "types" + draft.edition
    types = list(dict.fromkeys([*PLAIN_TYPES, *sorted(accounts["type"].unique())]))
    # Doubtful types come first, by the money that they carry.
    accounts = accounts.assign(is_sure=accounts["doubt"] == "")
    accounts = accounts.sort_values(["is_sure", "amount"], ascending=[True, False], kind="stable")

    def correct() -> None:
        edits = st.session_state[key]["edited_rows"].items()
        changed = {accounts["account"].iloc[int(row)]: new["Type"] for row, new in edits}
        draft.change(account_types=given.account_types | changed)

    left, right = st.columns([3, 1.1], gap="medium")
    left.data_editor(
        accounts[list(COLUMNS)].rename(columns=COLUMNS),
        column_config={
            "Type": st.column_config.SelectboxColumn(options=types, required=True),
            COLUMNS["amount"]: st.column_config.NumberColumn(format="%,.2f"),
        },
        disabled=[label for label in COLUMNS.values() if label != "Type"],
        hide_index=True,
        height=350,
        row_height=30,
        key=key,
        on_change=correct,
    )
    with right.form("prefix", border=False):
        st.caption("Double-click a type to change it, or set many at once:")
        prefix = st.text_input("Accounts that start with").strip()
        kind = st.selectbox("Get the type", types, accept_new_options=True)
        if st.form_submit_button("Set these types") and kind:
            if prefix and accounts["account"].str.startswith(prefix).any():
                kept = [
                    {start: old for start, old in own.items() if not start.startswith(prefix)}
                    for own in (given.account_types, given.prefix_types)
                ]
                draft.change(account_types=kept[0], prefix_types=kept[1] | {prefix: kind})
                st.rerun()
            say(f"No account starts with “{prefix}”.", "warning")
    if given.account_types or given.prefix_types:
        undo: dict[str, dict[str, str]] = {"account_types": {}, "prefix_types": {}}
        right.button("Undo all my types", on_click=draft.change, kwargs=undo)
