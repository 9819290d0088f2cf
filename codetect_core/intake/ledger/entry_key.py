"""Which lines form an entry: the key under which entries balance, or else runs that balance."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from codetect_core.base.arrays import (
    Ints,
    Mask,
    first_rows,
    group_totals,
    is_run_start,
    numbered,
    packed,
    sums,
)
from codetect_core.graphs.mapping import Mapping
from codetect_core.intake.tables.contents import FILE_COLUMN, REUSED, holds_dates, holds_money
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
ROUNDING = 500  # in units of 10^-4: an entry that is this far out still shows its key to be right


def in_balance(entry: Ints, amount: Ints) -> Mask:
    """For each line, whether its entry balances."""
    return (sums(entry, amount, int(entry.max()) + 1) == 0)[entry]


def nearly_in_balance(entry: Ints, amount: Ints) -> Mask:
    size = int(entry.max()) + 1
    difference = np.abs(sums(entry, amount, size))
    if not difference.any():
        return np.ones(len(entry), bool)
    return (difference <= np.minimum(ROUNDING, sums(entry, np.abs(amount), size) // 200))[entry]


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
        self._id_columns = set(named(table, "ledger", "entry"))
        self._id_columns |= set(named(table, "ledger", "entry_otherwise"))
        self._id_columns |= set(mapping.columns.get("entry", [])[-1:])
        self._cells = cache(self._read_cells)
        self._codes = cache(lambda name: pd.factorize(self._cells(name))[0])

    def _read_cells(self, name: str) -> pd.Series:
        if name == FILE_COLUMN:
            return self.table.places["file"]
        if name == REUSED:
            return self._reused_on(
                self.key([n for n in self.mapping.columns["entry"] if n != name])
            )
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
        ids = join_ids([self._cells(name).astype("str") for name in columns if name != REUSED])
        if REUSED in columns:
            days = self._cells(REUSED)
            ids = ids.mask(days != "", days + "/" + ids)
        return ids

    def key(self, columns: list[str]) -> Key:
        entry = self._codes(columns[0])
        if len(columns) > 1:
            entry = pd.factorize(packed(*map(self._codes, columns)))[0]
        return Key(columns, entry, self._balanced(entry))

    def _balanced(self, entry: Ints) -> Mask:
        if self.mapping.has("debit_account"):  # such rows balance on their own
            return np.ones(len(entry), bool)
        return nearly_in_balance(entry, self.amount)

    def best(self) -> Key | None:
        """None where runs of lines do better than any column."""
        columns = self.mapping.columns
        if "entry" in columns:
            return self.key(columns["entry"]) if columns["entry"] else None
        of_export = export_of(self.table)[1].get("columns", {}).get("entry")
        if of_export == []:
            return None
        key = self._of_export(of_export or []) or self._guessed()
        if key is None or self.table.stated or is_blank(self._reused_on(key)).all():
            return key
        self.mapping = self.mapping.with_columns({"entry": key.columns})
        return self.key([REUSED, *key.columns])

    def _of_export(self, choices: list[str]) -> Key | None:
        for choice in choices:
            parts = choice.split("+")
            names = [name for part in parts if (name := find_column(self.table, part))]
            if len(names) < len(parts):
                continue
            key = self.key(names)
            number = [name for name in names if name in named(self.table, "ledger", "entry")][-1:]
            if number and not self.table.stated and not self._codes(number[0]).any():
                if self.runs().count > 2:
                    return None  # every line has one number
            elif number and key.share < 1 and len(names) > 1:
                # The number alone may mend entries that span two journals, if it merges no others.
                alone = self.key(number)
                grows = np.bincount(alone.entry)[alone.entry] > np.bincount(key.entry)[key.entry]
                if grows.any() and (alone.balanced & ~key.balanced)[grows].all():
                    key = alone
            return self.narrowed(key, by_date=False)
        return None

    def _guessed(self) -> Key | None:
        table, columns = self.table, self.mapping.columns
        by_name = self._best_of(self._narrowed_keys(named(table, "ledger", "entry")))
        if self.mapping.has("debit_account"):
            return by_name
        if by_name and by_name.share >= GOOD and not self._is_lump(by_name):
            return by_name
        other = self._best_of(list(filter(self._is_plausible, self._other_keys())))
        to_beat = 0 if not by_name or self._is_lump(by_name) else by_name.share + 0.2
        if other and other.share >= max(USABLE, to_beat):
            return other
        if by_name and by_name.share >= USABLE / 2 and not self._is_lump(by_name):
            return by_name
        runs = self.runs()
        if runs.share >= USABLE and self._is_plausible(runs):
            return None
        described = columns["date"] + columns["journal"] + columns["description"]
        keys = self._narrowed_keys(described if columns["date"] else [])
        fallback = self._best_of(list(filter(self._is_plausible, keys)))
        return fallback if fallback and fallback.share >= USABLE else by_name

    def _other_keys(self) -> list[Key]:
        """By references, and by columns of no known role that count like an entry's number."""
        table = self.table
        taken = {name for names in self.mapping.columns.values() for name in names}
        taken |= {name for role in ("scope", "balance") for name in named(table, "ledger", role)}
        references, sample = named(table, "ledger", "entry_otherwise"), table.sample()
        rest = [name for name in table.cells if name not in taken and name not in references][:40]
        rest = [name for name in rest if not holds_money(sample[name])]
        numbers = [name for name in rest if not holds_dates(sample[name])]
        keys = [self.narrowed(self._parted(self.key([name]), rest)) for name in numbers]
        return self._narrowed_keys(references) + list(filter(self._counts_entries, keys))

    def _counts_entries(self, key: Key) -> bool:
        """A user or a tax code can group lines that balance too, but it seldom changes."""
        firsts = self._cells(key.columns[-1]).take(first_rows(key.entry, key.count))
        if firsts.nunique() >= key.count / 2:
            return True
        numbers = pd.to_numeric(firsts.str.extract(r"(\d{1,15})\D*$")[0], errors="coerce")
        return bool(numbers.nunique() > 3 and (numbers.diff().abs() == 1).mean() >= 0.5)

    def _parted(self, key: Key, names: list[str]) -> Key:
        """Where a number recurs far apart, add any column that tells its uses apart."""
        runs = self._runs_of(key)
        if runs.count == key.count or runs.share < GOOD:
            return key
        starts = is_run_start(runs.entry)
        steady = [name for name in names if not (is_run_start(self._codes(name)) & ~starts).any()]
        steady += self.mapping.columns["journal"] + self.mapping.columns["date"]
        for name in sorted(steady, key=lambda name: int(self._codes(name).max())):
            finer = self.key([name, *key.columns])
            if finer.count == runs.count and finer.share >= runs.share:
                return finer
        return key

    def _runs_of(self, key: Key) -> Key:
        entry = np.cumsum(is_run_start(key.entry)) - 1
        return Key([], entry, self._balanced(entry))

    def _reused_on(self, key: Key) -> pd.Series:
        """The date, where an id comes back on another day, apart and in balance. Else blank."""
        days = self.table.text(self.mapping.columns["date"])
        is_reused = np.zeros(len(days), bool)
        n_runs = np.count_nonzero(is_run_start(key.entry))
        stand_together = key.count < n_runs <= 1.5 * key.count
        if stand_together and self.mapping.has("date") and not self.mapping.has("debit_account"):
            runs, days = self._runs_of(key), filled_down(days)
            by_day = numbered(key.entry, pd.factorize(days)[0])
            size = group_totals(runs.entry)
            stands_alone = runs.balanced & (size == group_totals(by_day)) & (size > 1)
            stands_alone &= size == group_totals(numbered(runs.entry, by_day))
            is_reused = (group_totals(key.entry, ~stands_alone) == 0) & (
                size < group_totals(key.entry)
            )
        return days.where(is_reused, "") if is_reused.any() else self.table.text(None)

    def _is_plausible(self, key: Key) -> bool:
        return self._varies(key) and len(self.table) <= key.count * LONGEST_USUAL_ENTRY

    def _varies(self, key: Key) -> bool:
        return bool(self._codes(key.columns[-1]).any()) if key.columns else key.count > 1

    def _is_lump(self, key: Key) -> bool:
        """A column that is called a number, but never changes, or holds a whole journal."""
        if not self._varies(key):
            return key.count > 1 or self.runs().count > 2
        return (
            len(self.table) > key.count * LONGEST_USUAL_ENTRY and self.runs().count > 10 * key.count
        )

    def _narrowed_keys(self, names: list[str]) -> list[Key]:
        names = [name for name in names if not is_blank(self.table.cells[name]).all()]
        return [self.narrowed(self.key([name])) for name in names]

    @staticmethod
    def _best_of(keys: list[Key]) -> Key | None:
        """A coarser key balances too, so of those that balance about equally, the finest wins."""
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
