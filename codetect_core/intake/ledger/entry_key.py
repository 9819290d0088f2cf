"""Which lines form an entry: the key under which entries balance, or else runs that balance."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask, first_rows, is_run_start, packed, sums
from codetect_core.graphs.mapping import Mapping
from codetect_core.intake.tables.contents import FILE_COLUMN
from codetect_core.intake.tables.guess import export_of
from codetect_core.intake.tables.names import find_column, named
from codetect_core.intake.tables.table import (
    Table,
    as_ids,
    filled_down,
    is_blank,
    join_ids,
    last_given,
)

GOOD, USABLE = 0.9, 0.5  # shares of lines in entries that balance
LONGEST_USUAL_ENTRY = 30


def in_balance(entry: Ints, amount: Ints) -> Mask:
    """For each line, whether its entry balances."""
    return (sums(entry, amount, int(entry.max()) + 1) == 0)[entry]


@dataclass(frozen=True, eq=False)
class Key:
    columns: list[str]
    entry: Ints
    balanced: Mask

    @property
    def share(self) -> float:
        return float(self.balanced.mean())

    @property
    def count(self) -> int:
        return int(self.entry.max()) + 1


class KeySearch:
    def __init__(self, table: Table, mapping: Mapping, amount: Ints, fill_down: bool) -> None:
        self.table, self.mapping, self.amount, self.fill_down = table, mapping, amount, fill_down
        self._id_columns = {*named(table, "ledger", "entry"), *named(table, "ledger", "reference")}
        self._id_columns |= set(mapping.columns.get("entry", [])[-1:])
        self._cells = cache(self._read_cells)
        self._codes = cache(lambda name: pd.factorize(self._cells(name))[0])

    def _read_cells(self, name: str) -> pd.Series:
        if name == FILE_COLUMN:
            return self.table.places["file"]
        ids = as_ids(self.table.cells[name])
        if not self.fill_down:
            return ids
        if name in self._id_columns and (nameless := self._nameless_starts(ids)).any():
            ids = ids.mask(nameless, ids_by_row(self.table, np.arange(len(ids))))
        return filled_down(ids)

    def _nameless_starts(self, ids: pd.Series) -> Mask:
        """Lines without an id that begin an entry, rather than continue the one above."""
        blank = is_blank(ids)
        if not blank.any():
            return blank
        before = np.cumsum(self.amount) - self.amount
        is_even = before == before[last_given(~is_run_start(pd.factorize(filled_down(ids))[0]))]
        dates = self.table.text(self.mapping.columns["date"])
        has_date, after_gap = ~is_blank(dates), np.diff(self.table.places["row"], prepend=0) != 1
        on_every_line = (ids[1:].array == ids[:-1].array)[~blank[1:]].sum() > 0.3 * (~blank).sum()
        new_day = is_run_start(pd.factorize(filled_down(dates))[0])
        starts = is_even & (new_day | (after_gap & has_date) | (on_every_line & (self.amount != 0)))
        if has_date[blank].mean() < 0.5:  # dates mark first lines
            starts |= has_date
        return blank & starts

    def ids(self, columns: list[str]) -> pd.Series:
        return join_ids([self._cells(name).astype("str") for name in columns])

    def key(self, columns: list[str]) -> Key:
        entry = self._codes(columns[0])
        if len(columns) > 1:
            entry = pd.factorize(packed(*map(self._codes, columns)))[0]
        return Key(columns, entry, self._balanced(entry))

    def _balanced(self, entry: Ints) -> Mask:
        if self.mapping.has("debit_account"):  # such rows balance on their own
            return np.ones(len(entry), bool)
        return in_balance(entry, self.amount)

    def best(self) -> Key | None:
        """None where runs of lines do better than any column."""
        table, columns = self.table, self.mapping.columns
        if "entry" in columns:
            return self.key(columns["entry"]) if columns["entry"] else None
        stated = export_of(table)[1].get("columns", {}).get("entry")
        for choice in stated or []:
            names = [name for part in choice.split("+") if (name := find_column(table, part))]
            if len(names) == choice.count("+") + 1:
                return self.narrowed(self.key(names), by_date=False)
        if stated == []:
            return None
        by_name = self._best_of(named(table, "ledger", "entry"))
        if self.mapping.has("debit_account") or (by_name and by_name.share >= GOOD):
            return by_name
        taken = {name for names in columns.values() for name in names}
        taken |= {name for role in ("scope", "balance") for name in named(table, "ledger", role)}
        references = named(table, "ledger", "reference")
        rest = [name for name in table.cells if name not in taken and name not in references]
        other = self._best_of(references + rest[:40], plausible_only=True)
        if other and other.share >= max(USABLE, by_name.share + 0.2 if by_name else 0):
            return other
        if by_name and by_name.share >= USABLE / 2:
            return by_name
        runs = self.runs()
        if runs.share >= USABLE and self._is_plausible(runs):
            return None
        described = columns["date"] + columns["journal"] + columns["description"]
        fallback = self._best_of(described, plausible_only=True) if columns["date"] else None
        return fallback if fallback and fallback.share >= USABLE else by_name

    def _is_plausible(self, key: Key) -> bool:
        return key.count > 1 and len(self.table) <= key.count * LONGEST_USUAL_ENTRY

    def _best_of(self, names: list[str], plausible_only: bool = False) -> Key | None:
        """A coarser key balances too, so of those that balance about equally, the finest wins."""
        names = [name for name in names if not is_blank(self.table.cells[name]).all()]
        keys = [self.narrowed(self.key([name])) for name in names]
        if plausible_only:
            keys = [
                key
                for key in keys
                if self._is_plausible(key) and self._codes(key.columns[-1]).any()
            ]
        top = max((key.share for key in keys), default=0)
        close = [key for key in keys if key.share >= top - 0.02]
        return max(close, key=lambda key: key.count, default=None)

    def narrowed(self, key: Key, by_date: bool = True) -> Key:
        """Add the columns in which numbers start again, as long as entries stay in balance."""
        dates = self.mapping.columns["date"] * by_date
        scopes = [*named(self.table, "ledger", "scope"), *self.mapping.columns["journal"]]
        if self.table.has_several_files:
            scopes.append(FILE_COLUMN)
        first = first_rows(key.entry, key.count)[key.entry]
        for name in scopes + dates:
            if name in key.columns or (self._codes(name) == self._codes(name)[first]).all():
                continue
            finer = self.key([name, *key.columns])
            broken = (key.balanced & ~finer.balanced).mean()
            # A few entries that span two dates or files are no sign of numbers that start again.
            enough = 0.05 * key.count if name in dates else min(2, 0.2 * key.count)
            if (
                finer.count - key.count > enough
                and broken < 0.01
                and self._splits_cleanly(key, finer)
            ):
                key, first = finer, first_rows(finer.entry, finer.count)[finer.entry]
        return key

    @staticmethod
    def _splits_cleanly(key: Key, finer: Key) -> bool:
        split = np.bincount(key.entry)[key.entry] != np.bincount(finer.entry)[finer.entry]
        return bool(finer.balanced[split].mean() > 0.8)

    def runs(self) -> Key:
        """Cut wherever the lines so far, or the lines still to come that day, add up to zero."""
        days = [self._codes(name) for name in self.mapping.columns["date"]]
        new_day = is_run_start(self._codes(FILE_COLUMN), *days)
        day = np.cumsum(new_day) - 1
        before = np.cumsum(self.amount) - self.amount
        so_far = before - before[new_day][day]
        is_even = (so_far == 0) | (so_far == sums(day, self.amount, day[-1] + 1)[day])
        entry = np.cumsum(new_day | (is_even & (self.amount != 0))) - 1
        return Key([], entry, self._balanced(entry))


def ids_by_row(table: Table, entry: Ints) -> pd.Series:
    """Name each entry after the row on which it starts."""
    starts = table.places.take(first_rows(entry, int(entry.max()) + 1)).reset_index(drop=True)
    ids = "row " + starts["row"].astype("str")
    if table.has_several_files:
        ids = starts["file"].astype("str") + " " + ids
    return pd.Series(ids.array.take(entry))
