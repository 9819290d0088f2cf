"""A table of journal lines to a dataset."""

import numpy as np
import pandas as pd

from codetect_core.base.errors import InputError
from codetect_core.base.progress import Progress
from codetect_core.graphs.dataset import Dataset
from codetect_core.graphs.mapping import Mapping
from codetect_core.intake.ledger.account_types import count_accounts, type_accounts
from codetect_core.intake.ledger.books import ledger_dataset
from codetect_core.intake.ledger.journal import journal_lines
from codetect_core.intake.tables.amounts import MAX_DECIMALS, fewest_decimals
from codetect_core.intake.tables.table import Table


def import_ledger(
    table: Table, mapping: Mapping, progress: Progress
) -> tuple[Dataset, Mapping, pd.DataFrame]:
    """Also the settled mapping, and the accounts with the source of each one's type."""
    lines, mapping = journal_lines(table, mapping, progress)
    check_journals(table, mapping, set(lines["journal"].unique()) if "journal" in lines else set())
    lines = leave_out(table, lines, mapping)
    if lines.empty:
        raise InputError(f"{table.name}: every journal is left out, so no entry remains.")
    progress("Finding account types", 0, 0)
    accounts, mapping = type_accounts(table, mapping, count_accounts(lines))
    decimals = fewest_decimals(lines["amount"].to_numpy())
    dataset = lines_dataset(lines, accounts, decimals, progress)
    return dataset, mapping, accounts


def lines_dataset(
    lines: pd.DataFrame, accounts: pd.DataFrame, decimals: int, progress: Progress
) -> Dataset:
    lines = lines.drop(columns=["account_name", "account_type"], errors="ignore")
    lines["amount"] //= 10 ** (MAX_DECIMALS - decimals)
    return ledger_dataset(lines, accounts, decimals, progress)


def check_journals(table: Table, mapping: Mapping, journals: set[str]) -> None:
    if mapping.leave_out and not mapping.has("journal"):
        raise InputError(f"{table.name}: to leave journals out, choose the journal column.")
    for name in mapping.leave_out:
        fate = "was left out by choice" if name in journals else "is to be left out, but is absent"
        table.notes.append(f"The journal {name!r} {fate}.")


def leave_out(table: Table, lines: pd.DataFrame, mapping: Mapping) -> pd.DataFrame:
    if not mapping.leave_out:
        return lines
    unwanted = np.asarray(lines["journal"].isin(mapping.leave_out))
    rows = lines.loc[unwanted, ["file", "row", "journal"]].drop_duplicates().astype({"file": "str"})
    table.aside.append(rows.assign(reason="Journal " + rows.pop("journal") + " left out"))
    return lines[~unwanted].reset_index(drop=True)
