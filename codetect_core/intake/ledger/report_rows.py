"""The rows of a printed report that are not journal lines: headings, totals and remarks."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask
from codetect_core.graphs.mapping import Mapping
from codetect_core.intake.ledger.row_facts import ACCOUNT_ROLES, RowFacts
from codetect_core.intake.ledger.total_words import BARE, LABEL, says, worded_as_total
from codetect_core.intake.tables.amounts import NumberColumn
from codetect_core.intake.tables.dates import DateColumn
from codetect_core.intake.tables.table import (
    Table,
    filled_down,
    is_blank,
    last_given,
    take,
)

HEADING_COLUMN = "(account heading)"
TOTAL, HEADING = "Total or balance row", "Account heading"
UNCLEAR = "An amount with no account or entry"
IDS_ON_EVERY_LINE = 0.7  # or nearly, as a share of the lines


class Kept(NamedTuple):
    mapping: Mapping
    is_grouped: bool = False  # whether the lines stand under their accounts
    unclear: Ints = np.zeros(0, np.int64)  # rows with amounts, set aside without proof of a total


def keep_lines(table: Table, mapping: Mapping, numbers: dict[str, NumberColumn]) -> Kept:
    """Set other rows aside."""
    rows = RowFacts(table, mapping, numbers)
    if not rows.has_amount.any() or table.stated:
        return Kept(mapping)
    if rows.has_account[rows.has_amount].mean() < 0.5 and mapping.has("date"):
        return _under_headings(rows)
    return _in_a_list(rows)


def _in_a_list(rows: RowFacts) -> Kept:
    table, mapping, columns = rows.table, rows.mapping, rows.columns
    bare = says(table.text(columns["account"]), BARE)
    is_doubtful = rows.is_odd | bare | ~rows.has_id | np.roll(rows.new_file, -1)
    is_doubtful |= rows.new_account | np.roll(rows.new_account, -1)
    worded = np.zeros(len(table), bool)
    worded[is_doubtful] = worded_as_total(table.cells[is_doubtful])
    is_remark = _remarks(rows, worded)
    is_units = _units_rows(rows)
    is_total = _look_like_totals(rows, bare, worded) & ~is_remark
    is_proven = rows.proven(is_total, worded)
    is_total |= is_proven
    if not (is_total | is_remark | is_units).any() and rows.has_key.all():
        return Kept(mapping)
    is_sum = rows.add_up(is_total)
    unclear = is_total & ~worded & ~is_sum & ~is_proven
    is_grouped = rows.new_account.any() and rows.has_key[~is_total].mean() > IDS_ON_EVERY_LINE
    if is_grouped:  # then a row cannot continue the entry above it
        unclear |= rows.has_amount & ~rows.has_key & ~is_total
        is_total |= unclear
    if mapping.unclear_rows == "lines":
        is_total &= ~unclear
        _fill_from_above(table, [*columns["account"], *columns["account_name"]], unclear)
    rows.compare_totals(is_total & worded & ~is_proven, is_sum)
    _carry_down(rows, is_remark | (is_sum & ~rows.has_account & ~worded))
    reasons = np.select(
        [is_units, is_remark & rows.has_account, is_remark, unclear],
        ["Units below the header", "No amount", "No account and no amount", UNCLEAR],
        TOTAL,
    )
    numbers = table.places["row"].to_numpy()[unclear & is_total]
    table.set_aside(is_total | is_remark | is_units, reasons)
    return Kept(mapping, bool(is_grouped), numbers)


def _remarks(rows: RowFacts, worded: Mask) -> Mask:
    """Rows without an amount, unless they are lines of an entry all the same."""
    is_remark = ~rows.has_amount
    if not is_remark.any():
        return is_remark
    accounts = rows.table.text([name for role in ACCOUNT_ROLES for name in rows.columns[role]])
    is_line = rows.has_account & (rows.has_id | accounts.isin(accounts[rows.has_amount]).to_numpy())
    if rows.new_account.any():  # where it may give a balance in a column of its own
        is_line &= rows.has_date & (rows.has_key | (not rows.keys)) & ~worded
    for column in rows.numbers.values():  # a heading may spill its date into a column of amounts
        is_line[is_remark] &= ~DateColumn(column.text[is_remark]).is_date
    return is_remark & ~is_line


def _look_like_totals(rows: RowFacts, bare: Mask, worded: Mask) -> Mask:
    """A supplier can be called Total, so a row with an account needs more than that word."""
    table = rows.table
    is_total = ~rows.has_account & rows.has_amount & (worded | ~rows.has_id)
    ends_file = np.roll(rows.new_file, -1)
    if rows.has_date[~ends_file].all():  # signed amounts add up to zero
        is_total |= ends_file & ~rows.has_date & rows.has_amount & (rows.figures.net == 0)
    if not worded.any():
        return is_total
    if not rows.keys and not rows.mapping.has("date"):
        return is_total | bare
    labelled = says(table.text(rows.columns["account"]), LABEL)
    is_line = rows.has_amount & rows.has_account & ~labelled
    ids_everywhere = rows.has_id[is_line].sum() > IDS_ON_EVERY_LINE * is_line.sum()
    is_total |= ~rows.has_id & (bare | (worded & rows.on_both_sides) | (labelled & ids_everywhere))
    is_total |= bare & (rows.on_both_sides | (rows.figures.net == 0))
    return is_total | (says(table.text(rows.keys[:1]), LABEL) & worded)


def _units_rows(rows: RowFacts) -> Mask:
    """Signs such as "yyyy-mm-dd", "€" and "-", under nearly every heading or with no entry."""
    found = np.zeros(len(rows.table), bool)
    for row in np.flatnonzero(rows.new_file & rows.has_account & ~(rows.has_amount & rows.has_id)):
        cells = rows.table.cells.iloc[row]
        is_no_line = (cells != "").mean() > 0.5 or not rows.has_id[row]
        found[row] = is_no_line and not cells.str.contains(r"\d").any()
    return found


def _fill_from_above(table: Table, names: list[str], rows: Mask) -> None:
    for name in names:
        table.cells[name] = table.cells[name].mask(rows, filled_down(table.cells[name]))


def _carry_down(rows: RowFacts, may_be_head: Mask) -> None:
    """What a row of its own says above an entry's lines holds for all of them."""
    table = rows.table
    for anchor in rows.keys, rows.columns["date"]:
        has_anchor = rows.has(anchor)
        is_head = may_be_head & np.append(~has_anchor[1:], False)
        is_head[is_head] = table.text(anchor)[is_head].str.contains("[0-9]")
        if is_head.any():
            break
    else:
        return
    above = last_given(~has_anchor)
    for name in rows.other_columns:
        if not any(name in rows.columns[role] for role in ACCOUNT_ROLES):
            text = table.cells[name]
            table.cells[name] = text.mask(is_head[above] & is_blank(text), take(text, above))


def _under_headings(rows: RowFacts) -> Kept:
    table, mapping, columns, has_amount = rows.table, rows.mapping, rows.columns, rows.has_amount
    is_dated = DateColumn(table.text(columns["date"], "-")).is_date
    worded = worded_as_total(table.cells)
    is_total = ~(is_dated & has_amount) & worded
    if rows.has_account.any():
        is_heading = rows.has_account & ~has_amount & ~is_total
        for name in {*columns["account"], *columns["account_name"], *columns["account_type"]}:
            table.cells[name] = take(table.cells[name], last_given(~rows.has_account | is_total))
    else:
        is_heading = ~has_amount & ~is_dated & ~is_total
        table.cells[HEADING_COLUMN] = filled_down(_headings(table, is_heading))
        if is_heading.any():
            mapping = replace(mapping, columns=columns | {"account": [HEADING_COLUMN]})
    if not mapping.has("account"):
        return Kept(mapping, is_grouped=True)
    table.notes.append("Lines are grouped by account, and each takes the account above it.")
    rows = RowFacts(table, mapping, rows.numbers)
    is_total &= has_amount
    is_proven = rows.proven(is_total, worded)
    is_undated = has_amount & ~rows.has_date & ~is_total & ~is_proven
    is_last = np.append(~has_amount[1:] | is_total[1:], True)
    # Where they are lines, only a section's last row can be its total.
    maybe = is_undated & is_last if mapping.unclear_rows == "lines" else is_undated
    is_sum = rows.add_up(is_total | is_proven | maybe)
    unclear = is_undated & ~is_sum
    if mapping.unclear_rows == "lines":
        _fill_from_above(table, rows.keys + columns["date"] + columns["journal"], unclear)
        unclear[:] = False
    rows.compare_totals(is_total, is_sum)
    reasons = np.select([is_heading, ~has_amount, unclear], [HEADING, "No amount", UNCLEAR], TOTAL)
    numbers = table.places["row"].to_numpy()[unclear]
    table.set_aside(is_total | is_proven | is_sum | unclear | ~has_amount, reasons)
    return Kept(mapping, True, numbers)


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
