"""What a column's values say about its role, for files whose names say nothing."""

from contextlib import suppress

import numpy as np
import pandas as pd

from codetect_core import knowledge
from codetect_core.base.arrays import Floats, Ints
from codetect_core.intake.tables.amounts import NumberColumn, plain_digits
from codetect_core.intake.tables.dates import DateColumn
from codetect_core.intake.tables.table import Table
from codetect_core.knowledge.classes import class_of_type

# What an entry key can hold beside columns.
FILE_COLUMN = "(file)"  # or the sheet
REUSED = "(date if reused)"  # for ids that come back on another day
KEY_PARTS = [FILE_COLUMN, REUSED]
MOST_TYPES = 40
Columns = dict[str, list[str]]


def read_sides(text: pd.Series, debit_mark: str = "") -> Ints:
    """+1 for a debit, -1 for a credit, 0 for anything else."""
    if debit_mark:
        return np.where(text == debit_mark, 1, -1)
    words = knowledge.load("words")
    sides = dict.fromkeys(words["debit"], 1) | dict.fromkeys(words["credit"], -1)
    sides = {knowledge.folded(word): side for word, side in sides.items()}
    codes, values = pd.factorize(text)
    return np.array([sides.get(knowledge.folded(v).rstrip("."), 0) for v in values], int)[codes]


def share_of_dates(text: pd.Series) -> float:
    return float(DateColumn(text).is_date.mean())


def holds_words(text: pd.Series) -> bool:
    return bool(text[text != ""].str.contains(r"[^\d\s.,-]{3}").mean() > 0.8)


def is_prose(text: pd.Series) -> bool:
    written = text[text != ""]
    return len(written) >= 10 and NumberColumn(plain_digits(written)).is_number.mean() < 0.2


def holds_dates(text: pd.Series) -> bool:
    written = text[text != ""]
    might_be_codes = written.str.fullmatch(r"[\d.,]{1,7}|\d{9,}|\d+[.,]\d+").any()
    return len(written) > 0 and not might_be_codes and share_of_dates(written) > 0.9


def holds_numbers(text: pd.Series) -> bool:
    column = NumberColumn(plain_digits(text))
    return bool((column.is_number | column.is_blank).mean() > 0.9)


def holds_money(text: pd.Series) -> bool:
    """Numbers with cents, or with signs."""
    written = plain_digits(text[text != ""])
    if not len(written) or NumberColumn(written).is_number.mean() < 0.95:
        return False
    return bool(written.str.contains(r"[-(]|[.,](?:\d\d|[1-9])\D*$").mean() > 0.1)


def holds_sides(text: pd.Series) -> bool:
    sides = read_sides(text[text != ""])
    return len(sides) > 0 and (sides != 0).mean() > 0.95 and sides.min() < 0 < sides.max()


def determines(first: pd.Series, second: pd.Series) -> bool:
    """Whether each value of the first goes with one value of the second, nearly always."""
    pairs = pd.DataFrame({"first": first.array, "second": second.array}).value_counts()
    return bool(pairs.groupby("first").max().sum() >= 0.98 * len(first))


def holds_types(text: pd.Series, accounts: pd.Series) -> bool:
    """Words like Asset and Income, one for each account, and fewer than there are accounts."""
    is_line = (accounts != "") & (text != "")
    text, accounts = text[is_line], accounts[is_line]
    if not 1 < text.nunique() <= min(MOST_TYPES, accounts.nunique() - 1):
        return False
    classes = [class_of_type(own) for own in text.unique()]
    is_known = np.mean([bool(own) for own in classes]) >= 0.7 and len(set(classes) - {""}) > 2
    return bool(is_known) and determines(accounts, text)


def opposes(sample: pd.DataFrame, tax: str, chosen: Columns) -> bool:
    """Whether a tax is signed against the amount, as that of a line on the other side is."""
    if not chosen["amount"] or chosen["side"]:
        return False
    product = numbers(sample[tax]) * numbers(sample[chosen["amount"][0]])
    return bool(np.sum(product < 0) > np.sum(product > 0))


def numbers(text: pd.Series) -> Floats:
    """Roughly: what is no number counts as 0."""
    column = NumberColumn(plain_digits(text))
    with suppress(OverflowError):
        signs = np.where(column.sides < 0, -1.0, 1.0)
        return column.read(min(column.marks, default=".")).units.astype(float) * signs
    return np.zeros(len(text))


def net_share(values: Floats) -> float:
    return float(abs(values.sum()) / np.abs(values).sum()) if values.any() else 1.0


def imbalance(table: Table, columns: list[str]) -> float:
    """How far a signed column is from adding up to zero, from 0 to 1."""
    return net_share(numbers(table.text(columns)))


def signed_amounts(table: Table, chosen: Columns) -> Floats:
    """Roughly, under the convention for credits that leaves the least difference."""
    debit, credit, amount = (numbers(table.text(chosen[r])) for r in ("debit", "credit", "amount"))
    options = [debit - credit + amount, np.abs(debit) - np.abs(credit) + amount]
    if chosen["side"]:
        sides = read_sides(table.text(chosen["side"]))
        options = [amount * sides, np.abs(amount) * sides]
    return min(options, key=net_share)


def balances(table: Table, chosen: Columns) -> bool:
    return net_share(signed_amounts(table, chosen)) < 0.001


def hold_accounts(sample: pd.DataFrame, chosen: Columns) -> bool:
    """Whether columns called Debit and Credit, beside an amount, name accounts."""
    both = (sample[chosen["debit"][0]] != "") & (sample[chosen["credit"][0]] != "")
    return bool(chosen["amount"]) and not chosen["account"] and both.mean() > 0.9


def _free(sample: pd.DataFrame, chosen: Columns) -> list[str]:
    taken = {name for role, names in chosen.items() if role != "entry" for name in names}
    return [n for n in sample if n not in taken and sample[n].nunique() > 1][:60]


def _take(table: Table, chosen: Columns, role: str, name: str | None) -> None:
    if name is not None:
        chosen[role] = [name]
        table.notes.append(f"{name!r} was taken as the {role.replace('_', ' ')} from its contents.")


def fill_in_date(table: Table, sample: pd.DataFrame, chosen: Columns) -> None:
    """Of several, the first. A date in the books is seldom missing, and seldom always the same."""
    taken = {name for names in chosen.values() for name in names}
    constant = [
        name for name in list(sample)[:60] if name not in taken and sample[name].nunique() == 1
    ]
    dated = [name for name in _free(sample, chosen) if holds_dates(sample[name])]
    dated.sort(key=lambda name: -round((sample[name] != "").mean(), 1))
    dated += [name for name in constant if holds_dates(sample[name])]
    _take(table, chosen, "date", next(iter(dated), None))


def fill_in_ledger(table: Table, sample: pd.DataFrame, chosen: Columns, given: set[str]) -> None:
    if not chosen["date"] and "date" not in given:
        fill_in_date(table, sample, chosen)
    journal = chosen["journal"]
    if "journal" not in given:
        chosen["journal"] = []  # a column called Type may hold the side, or the account's type
    if chosen["amount"] and not chosen["side"] and "side" not in given:
        sided = (name for name in _free(sample, chosen) if holds_sides(sample[name]))
        _take(table, chosen, "side", next(sided, None))
    if chosen["account"] and not chosen["account_type"] and "account_type" not in given:
        accounts = sample[chosen["account"][0]]
        typed = (name for name in _free(sample, chosen) if holds_types(sample[name], accounts))
        _take(table, chosen, "account_type", next(typed, None))
    is_reused = journal in (chosen["side"], chosen["account_type"]) and "journal" not in given
    chosen["journal"] = [] if is_reused else journal
