"""What a column's values say about its role, for files whose names say nothing."""

from contextlib import suppress
from itertools import combinations

import numpy as np
import pandas as pd

from codetect_core import knowledge
from codetect_core.base.arrays import Floats, Ints
from codetect_core.intake.tables.amounts import NumberColumn
from codetect_core.intake.tables.dates import DateColumn
from codetect_core.intake.tables.names import count_known, named
from codetect_core.intake.tables.table import Table

FILE_COLUMN = "(file)"  # in an entry key: the file or sheet that a line stands in
Columns = dict[str, list[str]]


def read_sides(text: pd.Series) -> Ints:
    """+1 for a debit, -1 for a credit, 0 for anything else."""
    words = knowledge.load("words")
    sides = dict.fromkeys(words["debit"], 1) | dict.fromkeys(words["credit"], -1)
    codes, values = pd.factorize(text)
    return np.array([sides.get(knowledge.folded(v).rstrip("."), 0) for v in values], int)[codes]


def share_of_dates(text: pd.Series) -> float:
    return float(DateColumn(text).is_date.mean())


def holds_words(text: pd.Series) -> bool:
    return bool(text[text != ""].str.contains(r"[^\d\s.,-]{3}").mean() > 0.8)


def _numbers(text: pd.Series) -> Floats:
    column = NumberColumn(text)
    with suppress(OverflowError):
        signs = np.where(column.sides < 0, -1.0, 1.0)
        return column.read(min(column.marks, default=".")).units.astype(float) * signs
    return np.zeros(len(text))


def _net_share(values: Floats) -> float:
    return float(abs(values.sum()) / np.abs(values).sum()) if values.any() else 1.0


def imbalance(table: Table, columns: list[str]) -> float:
    """How far a signed column is from adding up to zero, from 0 to 1."""
    return _net_share(_numbers(table.text(columns)))


def balances(table: Table, chosen: Columns) -> bool:
    debit, credit, amount = (_numbers(table.text(chosen[r])) for r in ("debit", "credit", "amount"))
    if chosen["side"]:
        amount = np.abs(amount) * read_sides(table.text(chosen["side"]))
    return _net_share(np.abs(debit) - np.abs(credit) + amount) < 0.001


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
        table.notes.append(f"{name!r} was taken as the {role} from its contents. Please check.")


def fill_in_date(table: Table, sample: pd.DataFrame, chosen: Columns) -> None:
    def is_dated(name: str) -> bool:
        text = sample[name][sample[name] != ""]
        might_be_codes = text.str.fullmatch(r"[\d.,]{1,7}|\d{9,}|\d+[.,]\d+").any()
        return not might_be_codes and share_of_dates(text) > 0.9

    _take(table, chosen, "date", next(filter(is_dated, _free(sample, chosen)), None))


def fill_in_ledger(table: Table, sample: pd.DataFrame, chosen: Columns, given: set[str]) -> None:
    if not chosen["date"] and "date" not in given:
        fill_in_date(table, sample, chosen)
    if not (chosen["amount"] or chosen["debit"] or chosen["credit"] or "amount" in given):
        _fill_in_amounts(table, sample, chosen)
    if chosen["amount"] and not chosen["side"] and "side" not in given:
        chosen["journal"], journal = [], chosen["journal"]  # a column "Type" may hold the side
        _take(table, chosen, "side", _side_column(sample, chosen))
        chosen["journal"] = journal if journal != chosen["side"] else []
    unnamed = count_known(sample.columns) < 2
    if unnamed and not (chosen["account"] or chosen["debit_account"] or "account" in given):
        _take(table, chosen, "account", _account_column(sample, chosen))


def _side_column(sample: pd.DataFrame, chosen: Columns) -> str | None:
    for name in _free(sample, chosen):
        sides = read_sides(sample[name][sample[name] != ""])
        if (sides != 0).mean() > 0.95 and sides.min() < 0 < sides.max():
            return name
    return None


def _fill_in_amounts(table: Table, sample: pd.DataFrame, chosen: Columns) -> None:
    numeric = {}
    for name in _free(sample, chosen):
        column = NumberColumn(sample[name])
        is_balance = name in named(table, "ledger", "balance")
        if (column.is_number | column.is_blank).mean() > 0.95 and not is_balance:
            numeric[name] = _numbers(table.cells[name])
    for (first, a), (second, b) in combinations(numeric.items(), 2):
        if ((a != 0) & (b != 0)).mean() < 0.02 and min(_net_share(a - b), _net_share(a + b)) < 0.05:
            _take(table, chosen, "debit", first)
            _take(table, chosen, "credit", second)
            return
    side = _side_column(sample, chosen)
    signs = read_sides(table.cells[side]) if side else 1
    # Ids repeat on both sides of an entry and so balance too, but they have no decimals.
    fits = [name for name, values in numeric.items() if _net_share(values * signs) < 0.01]
    fits.sort(key=lambda name: -sample[name].str.contains(r"[.,]").mean())
    _take(table, chosen, "amount", fits[0] if fits else None)


def _account_column(sample: pd.DataFrame, chosen: Columns) -> str | None:
    """Accounts recur through a ledger, yet change from one line to the next."""

    def merit(name: str) -> float:
        text = sample[name]
        if text.nunique() > len(text) / 2 or (text.str.len() >= 3).mean() < 0.95:
            return 0
        return round((text != text.shift()).mean(), 1) + 0.05 * (not holds_words(text))

    best = max(_free(sample, chosen), key=merit, default=None)
    return best if best and merit(best) > 0.5 else None
