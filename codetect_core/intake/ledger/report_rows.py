"""The rows of a printed report that are not journal lines: headings, totals and remarks."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from codetect_core import knowledge
from codetect_core.base.arrays import Mask
from codetect_core.graphs.mapping import Mapping
from codetect_core.intake.tables.amounts import NumberColumn
from codetect_core.intake.tables.dates import DateColumn
from codetect_core.intake.tables.names import named
from codetect_core.intake.tables.table import Table, filled_down, is_blank, last_given, take

HEADING_COLUMN = "(account heading)"
TOTAL, HEADING = "Total or balance row", "Account heading"


def keep_lines(
    table: Table, mapping: Mapping, numbers: dict[str, NumberColumn]
) -> tuple[Mapping, bool]:
    """Set other rows aside. Also tell whether the lines are grouped under their accounts."""
    columns = mapping.columns
    has_amount = np.logical_or.reduce([column.is_number for column in numbers.values()])
    accounts = [columns[r] for r in ("account", "account_name", "debit_account", "credit_account")]
    has_account = np.logical_or.reduce([~is_blank(table.text(names)) for names in accounts])
    if not has_amount.any():
        return mapping, False
    if has_account[has_amount].mean() < 0.5 and mapping.has("date"):
        return _under_headings(table, mapping, has_amount, has_account), True

    keys = columns.get("entry") or named(table, "ledger", "entry")[:1]
    keys = [name for name in keys if name in table.cells]
    has_id = ~is_blank(table.text(keys)) | ~is_blank(table.text(columns["date"]))
    bare = _matches(
        table.text(columns["account"]), rf"\W*(?:{knowledge.load('words')['total']})\W*$"
    )
    doubtful = np.flatnonzero(~(has_account & has_id & has_amount) | bare)
    if not len(doubtful):
        return mapping, False
    worded = np.zeros(len(table), bool)
    worded[doubtful] = _worded_as_total(table.cells.take(doubtful))
    if keys or mapping.has("date"):
        # A supplier can be called Total, so a row with an account needs more than that word.
        sided = [
            column.is_number & column.text.str.contains("[1-9]").to_numpy()
            for column in numbers.values()
        ]
        both_sides = np.sum(sided, axis=0) > 1
        labelled = _matches(table.text(columns["account"]), rf"{_total_words()}\b")
        is_line = has_amount & has_account
        ids_everywhere = has_id[is_line].sum() > 0.7 * is_line.sum()
        is_total = ~has_id & (bare | (worded & both_sides) | (labelled & ids_everywhere))
        is_total |= bare & (np.sum(sided, axis=0) != 1)
    else:
        is_total = bare.copy()
    is_total |= ~has_account & has_amount & (worded | ~has_id)
    if keys:
        is_total |= _matches(table.text(keys[:1]), rf"{_total_words()}\b") & worded
    is_remark = ~has_amount & ~has_account
    for column in numbers.values():  # a heading may spill its date into a column of amounts
        is_remark[~has_amount] |= DateColumn(column.text[~has_amount]).is_date
    _carry_down(table, mapping, keys, is_remark & has_id & ~worded)
    reasons = np.where(worded | is_total & has_account, TOTAL, "An amount with no account or entry")
    reasons = np.where(is_remark, "No account and no amount", reasons)
    table.set_aside(is_total | is_remark, reasons)
    return mapping, False


def _total_words() -> str:
    words = knowledge.load("words")
    return rf"\W*(?:{words['total']}|{words['balance']})"


def _matches(text: pd.Series, pattern: str) -> Mask:
    codes, values = pd.factorize(text)
    plain = values.str.normalize("NFKD").str.replace("[\u0300-\u036f]", "", regex=True)
    return np.asarray(plain.str.match(pattern, case=False), bool)[codes]


def _worded_as_total(cells: pd.DataFrame) -> Mask:
    pattern = rf"{_total_words()}\b|.*\b{knowledge.load('words')['total']}\W*$"
    return np.logical_or.reduce([_matches(cells[name], pattern) for name in cells])


def _carry_down(table: Table, mapping: Mapping, keys: list[str], is_head: Mask) -> None:
    """An entry's id and date may stand on a row of their own, above its lines."""
    below = np.flatnonzero(is_head[:-1]) + 1
    below = below[is_blank(take(table.text(keys or mapping.columns["date"]), below))]
    if not len(below):
        return
    roles = ("date", "description", "user", "journal", "entered")
    for name in {*keys, *(n for role in roles for n in mapping.columns[role])}:
        rows = np.arange(len(table))
        rows[below] -= is_blank(table.cells[name])[below]
        table.cells[name] = take(table.cells[name], rows)


def _under_headings(table: Table, mapping: Mapping, has_amount: Mask, has_account: Mask) -> Mapping:
    columns = mapping.columns
    is_dated = DateColumn(table.text(columns["date"], "-")).is_date
    is_total = ~(is_dated & has_amount) & _worded_as_total(table.cells)
    if has_account.any():
        is_heading = has_account & ~has_amount & ~is_total
        for name in {*columns["account"], *columns["account_name"], *columns["account_type"]}:
            own = table.cells[name]
            table.cells[name] = take(own, last_given(~has_account | is_total))
    else:
        is_heading = ~has_amount & ~is_dated & ~is_total
        table.cells[HEADING_COLUMN] = filled_down(_headings(table, is_heading))
        if is_heading.any():
            mapping = replace(mapping, columns=columns | {"account": [HEADING_COLUMN]})
    if mapping.has("account"):
        table.notes.append("Lines are grouped by account, and each takes the account above it.")
        reasons = np.where(is_heading, HEADING, "No amount")
        is_total |= has_amount & is_blank(table.text(columns["date"]))
        table.set_aside(is_total | ~has_amount, np.where(is_total, TOTAL, reasons))
    return mapping


def _headings(table: Table, is_heading: Mask) -> pd.Series:
    """A heading further right than the one before is its sub-account."""
    names = [""] * len(table)
    parents: dict[int, str] = {}
    rows = np.flatnonzero(is_heading)
    for row, cells in zip(rows, table.cells.take(rows).to_numpy().tolist(), strict=True):
        depth, name = next((i, cell) for i, cell in enumerate(cells) if cell)
        words = [cell for cell in cells[depth + 1 :] if re.search(r"[^\W\d]{2}", cell)]
        parents = {level: text for level, text in parents.items() if level < depth}
        parents[depth] = " ".join([name, *words[:1]]) if name[-1].isdigit() else name
        names[row] = ":".join(parents.values())
    return pd.Series(names, dtype="str")
