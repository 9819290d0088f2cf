"""The rows of a printed report that are not journal lines: headings, totals and remarks."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from codetect_core import knowledge
from codetect_core.base.arrays import Ints, Mask, is_run_start
from codetect_core.graphs.mapping import Mapping
from codetect_core.intake.ledger.controls import sum_rows, total_controls
from codetect_core.intake.tables.amounts import NumberColumn
from codetect_core.intake.tables.dates import DateColumn
from codetect_core.intake.tables.names import named
from codetect_core.intake.tables.table import Table, filled_down, is_blank, last_given, take

HEADING_COLUMN = "(account heading)"
TOTAL, HEADING = "Total or balance row", "Account heading"
UNCLEAR = "An amount with no account or entry"


class Kept(NamedTuple):
    mapping: Mapping
    is_grouped: bool = False  # whether the lines stand under their accounts
    unclear: Ints = np.zeros(0, np.int64)  # rows with amounts, set aside without proof of a total


def keep_lines(table: Table, mapping: Mapping, numbers: dict[str, NumberColumn]) -> Kept:
    """Set other rows aside."""
    columns = mapping.columns
    has_amount = np.logical_or.reduce([column.is_number for column in numbers.values()])
    accounts = [columns[r] for r in ("account", "account_name", "debit_account", "credit_account")]
    has_account = np.logical_or.reduce([~is_blank(table.text(names)) for names in accounts])
    if not has_amount.any() or table.stated:
        return Kept(mapping)
    if has_account[has_amount].mean() < 0.5 and mapping.has("date"):
        return _under_headings(table, mapping, numbers, has_amount, has_account)

    keys = columns.get("entry") or named(table, "ledger", "entry")[:1]
    keys = [name for name in keys if name in table.cells]
    has_key = ~is_blank(table.text(keys))
    has_id = has_key | ~is_blank(table.text(columns["date"]))
    bare = _matches(table.text(columns["account"]), rf"\W*(?:{_words('total')})\W*$")
    both_sides = np.sum([column.is_number for column in numbers.values()], axis=0) > 1
    if both_sides.any():  # telling zeros apart takes longer
        both_sides = np.sum([column.is_nonzero for column in numbers.values()], axis=0) > 1
    both_sides &= not mapping.has("debit_account") and not mapping.has("tax")
    is_first = is_run_start(table.places["file"].cat.codes.to_numpy())
    is_doubtful = ~(has_account & has_id & has_amount) | bare | both_sides | np.roll(is_first, -1)
    is_doubtful |= ~has_key & bool(keys)
    worded = np.zeros(len(table), bool)
    worded[is_doubtful] = _worded_as_total(table.cells.take(np.flatnonzero(is_doubtful)))
    if not (worded | ~has_account | ~has_id | ~has_amount).any():
        return Kept(mapping)

    if keys or mapping.has("date"):
        # A supplier can be called Total, so a row with an account needs more than that word.
        labelled = _matches(table.text(columns["account"]), rf"{_total_words()}\b")
        is_line = has_amount & has_account & ~labelled
        ids_everywhere = has_id[is_line].sum() > 0.7 * is_line.sum()
        is_total = ~has_id & (bare | (worded & both_sides) | (labelled & ids_everywhere))
        is_total |= bare & (both_sides | ~np.any([own.is_nonzero for own in numbers.values()], 0))
    else:
        is_total = bare.copy()
    is_total |= ~has_account & has_amount & (worded | ~has_id)
    if keys:
        is_total |= _matches(table.text(keys[:1]), rf"{_total_words()}\b") & worded
    is_remark = ~has_amount & ~has_account
    for column in numbers.values():  # a heading may spill its date into a column of amounts
        is_remark[~has_amount] |= DateColumn(column.text[~has_amount]).is_date
    is_units = _units_rows(table, is_first & has_account & ~(has_amount & has_id), has_id)
    is_total &= ~is_remark

    is_sum = sum_rows(table, numbers, is_total, maybe=worded & has_amount)
    unclear = is_total & ~worded & ~is_sum
    is_total |= is_sum
    if mapping.unclear_rows == "lines":
        is_total &= ~unclear
        _fill_from_above(table, [*columns["account"], *columns["account_name"]], unclear)
    _compare_totals(table, is_total & worded, is_sum)
    _carry_down(table, mapping, keys, is_remark & has_id & ~worded)
    reasons = np.select(
        [is_units, is_remark, unclear],
        ["Units below the header", "No account and no amount", UNCLEAR],
        TOTAL,
    )
    rows = table.places["row"].to_numpy()[unclear & is_total]
    table.set_aside(is_total | is_remark | is_units, reasons)
    return Kept(mapping, unclear=rows)


def _units_rows(table: Table, among: Mask, has_id: Mask) -> Mask:
    """Signs such as "yyyy-mm-dd", "€" and "-", under nearly every heading or with no entry."""
    found = np.zeros(len(table), bool)
    for row in np.flatnonzero(among):
        cells = table.cells.iloc[row]
        is_no_line = (cells != "").mean() > 0.5 or not has_id[row]
        found[row] = is_no_line and not cells.str.contains(r"\d").any()
    return found


def _fill_from_above(table: Table, names: list[str], rows: Mask) -> None:
    for name in names:
        table.cells[name] = table.cells[name].mask(rows, filled_down(table.cells[name]))


def _compare_totals(table: Table, is_total: Mask, is_sum: Mask) -> None:
    """A row that gives a balance is no sum of lines, and is not held to be one."""
    rows = np.flatnonzero(is_total)
    gives_balance = [
        _matches(own, rf"\W*(?:{_words('balance')})") for _, own in table.cells.take(rows).items()
    ]
    is_total = np.isin(np.arange(len(table)), rows[~np.any(gives_balance, axis=0)]) | is_sum
    table.controls += total_controls(table, is_total, is_sum)


def _words(kind: str) -> str:
    return knowledge.unaccented(knowledge.load("words")[kind])


def _total_words() -> str:
    return rf"\W*(?:{_words('total')}|{_words('balance')})"


def _matches(text: pd.Series, pattern: str) -> Mask:
    codes, values = pd.factorize(text)
    plain = knowledge.all_unaccented(values)
    # In the patterns' engine, \b and \W know no letters beyond ASCII.
    pattern = pattern.replace(r"\b", r"(?:[^\pL\pN]|$)").replace(r"\W", r"[^\pL\pN]")
    found = pc.match_substring_regex(pa.array(plain), f"^(?:{pattern})", ignore_case=True)
    return found.to_numpy(zero_copy_only=False)[codes]


def _worded_as_total(cells: pd.DataFrame) -> Mask:
    pattern = rf"{_total_words()}\b|.*\W{_words('total')}\W*$"
    stacked = pd.concat([cells[name] for name in cells])  # so the pattern is compiled once
    found = _matches(stacked, pattern).reshape(len(cells.columns), len(cells))
    return np.logical_or.reduce(found)


def _carry_down(table: Table, mapping: Mapping, keys: list[str], is_head: Mask) -> None:
    """An entry's id and date may stand on a row of their own, above its lines."""
    below = np.flatnonzero(is_head[:-1]) + 1
    below = below[is_blank(take(table.text(keys or mapping.columns["date"]), below))]
    if not len(below):
        return
    first_lines = pd.MultiIndex.from_frame(table.places.take(below))
    table.heads = table.cells.take(below - 1).set_index(first_lines)
    roles = ("date", "description", "user", "journal", "entered")
    for name in {*keys, *(n for role in roles for n in mapping.columns[role])}:
        rows = np.arange(len(table))
        rows[below] -= is_blank(table.cells[name])[below]
        table.cells[name] = take(table.cells[name], rows)


def _under_headings(
    table: Table,
    mapping: Mapping,
    numbers: dict[str, NumberColumn],
    has_amount: Mask,
    has_account: Mask,
) -> Kept:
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
    if not mapping.has("account"):
        return Kept(mapping, is_grouped=True)
    table.notes.append("Lines are grouped by account, and each takes the account above it.")
    is_undated = has_amount & is_blank(table.text(columns["date"]))
    is_total &= has_amount
    if mapping.unclear_rows == "lines":  # then only a section's last row can be its total
        is_last = np.append(~has_amount[1:] | is_total[1:], True)
        is_sum = sum_rows(table, numbers, is_total | (is_undated & is_last), is_total)
    else:
        is_sum = sum_rows(table, numbers, is_total | is_undated, is_total)
    unclear = is_undated & ~is_total & ~is_sum
    if mapping.unclear_rows == "lines":
        keys = columns.get("entry") or named(table, "ledger", "entry")[:1]
        shared = [
            name for name in keys + columns["date"] + columns["journal"] if name in table.cells
        ]
        _fill_from_above(table, shared, unclear)
        unclear[:] = False
    _compare_totals(table, is_total, is_sum)
    reasons = np.select([is_heading, ~has_amount, unclear], [HEADING, "No amount", UNCLEAR], TOTAL)
    rows = table.places["row"].to_numpy()[unclear]
    table.set_aside(is_total | is_sum | unclear | ~has_amount, reasons)
    return Kept(mapping, True, rows)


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
