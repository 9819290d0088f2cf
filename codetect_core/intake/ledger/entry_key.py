"""Which lines form an entry: the key under which entries balance, or else runs that balance."""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import permutations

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
from codetect_core.intake.tables.contents import FEW, MOST, holds_dates, holds_money, holds_wording
from codetect_core.intake.tables.names import export_of, find_column, named
from codetect_core.intake.tables.table import (
    FILE_COLUMN,
    LONGEST_USUAL_ENTRY,
    MOST_COLUMNS,
    REUSED,
    Table,
    as_ids,
    filled_down,
    is_blank,
    join_ids,
    last_given,
)

GOOD, USABLE = 0.9, 0.5  # shares of lines in entries that balance
AS_GOOD, MUCH_BETTER = 0.02, 0.2  # differences between such shares
IDS_REPEATED = 0.3  # of the lines, where the id stands on every line of an entry
RUNS_PER_ID = 1.5  # at most, where an entry's lines stand together
RUNS_PER_ENTRY = 3  # that balance, at most, under a column that no heading vouches for
LUMP = 10  # runs that balance, for each value of a column that holds a whole journal
RESTARTS_BY_DAY, RESTARTS = 0.05, 0.2  # of the ids, that must come back in another scope
FEW_VALUES = 4  # in a column that marks an entry's first, middle and last rows
ROUNDING = 500  # in units of 10^-4: an entry that is this far out still shows its key to be right
ROUNDED_PART = 200  # and no further than one part in so many
FEWEST_COUNTED = 4  # numbers, to be seen to count up


def in_balance(entry: Ints, amount: Ints) -> Mask:
    """For each line, whether its entry balances."""
    return (sums(entry, amount, int(entry.max()) + 1) == 0)[entry]


def nearly_in_balance(entry: Ints, amount: Ints) -> Mask:
    size = int(entry.max()) + 1
    difference = np.abs(sums(entry, amount, size))
    if not difference.any():
        return np.ones(len(entry), bool)
    return (difference <= np.minimum(ROUNDING, sums(entry, np.abs(amount), size) // ROUNDED_PART))[
        entry
    ]


def rows_balance(mapping: Mapping, amount: Ints) -> bool:
    """Whether each row is a booking, rather than a line or two halves with unlike amounts."""
    if not mapping.has("debit_account"):
        return False
    nets_out = abs(int(amount.sum())) < FEW * np.abs(amount).sum()
    return not (mapping.has("debit", "credit") and nets_out)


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
        self.by_row = rows_balance(mapping, amount)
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
        on_every_line = (ids[1:].array == ids[:-1].array)[~blank[1:]].sum() > IDS_REPEATED * (
            ~blank
        ).sum()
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
        if self.by_row:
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
                alone = self.key(number)
                key = key if self._starts_again(alone, key) else alone
            return self.narrowed(key, by_date=False)
        return None

    def _guessed(self) -> Key | None:
        table, columns = self.table, self.mapping.columns
        names = named(table, "ledger", "entry")
        ids = [name for name in names if not holds_wording(self._sample[name])]
        if self.by_row:
            keys = list(filter(self._counts_entries, self._narrowed_keys(ids)))
            return self._best_of(keys or list(filter(self._numbers_rows, self._counters())))
        by_name = self._best_of(self._narrowed_keys(ids))
        if by_name and by_name.share >= GOOD and not self._is_lump(by_name):
            return by_name
        other = self._best_of(list(filter(self._is_plausible, self._other_keys())))
        to_beat = 0 if not by_name or self._is_lump(by_name) else by_name.share + MUCH_BETTER
        runs = self.runs()
        if other and other.share >= max(USABLE, to_beat, runs.share - MUCH_BETTER / 2):
            return other
        if by_name and by_name.share >= USABLE / 2 and not self._is_lump(by_name):
            return by_name
        has_runs = runs.share >= USABLE and self._is_plausible(runs)
        if has_runs and runs.share >= GOOD:
            return None
        described = columns["date"] + columns["journal"] + columns["description"]
        keys = self._narrowed_keys(names + described if columns["date"] else names)
        fallback = self._best_of(list(filter(self._is_plausible, keys)))
        if has_runs and not (fallback and fallback.share > runs.share + MUCH_BETTER):
            return None
        return fallback if fallback and fallback.share >= USABLE else by_name

    def _other_keys(self) -> list[Key]:
        references = named(self.table, "ledger", "entry_otherwise")
        ids = [name for name in references if not holds_wording(self._sample[name])]
        return self._narrowed_keys(ids) + self._counters()

    @cached_property
    def _sample(self) -> pd.DataFrame:
        return self.table.sample()

    @cached_property
    def _unused(self) -> list[str]:
        taken = {name for names in self.mapping.columns.values() for name in names}
        taken |= self.table.spare
        for role in "scope", "balance", "entry_otherwise":
            taken |= set(named(self.table, "ledger", role))
        rest = [name for name in self.table.cells if name not in taken][:MOST_COLUMNS]
        return [name for name in rest if not holds_money(self._sample[name])]

    def _counters(self) -> list[Key]:
        """By columns of no known role that count like an entry's number."""
        sample = self._sample
        names = [
            n for n in self._unused if not (holds_dates(sample[n]) or holds_wording(sample[n]))
        ]
        names = [name for name in names if sample[name].str.contains("[0-9]").any()]
        keys = [self.narrowed(self._parted(self.key([name]), self._unused)) for name in names]
        runs = self.runs()
        if runs.share >= GOOD and not self.by_row:
            keys = [key for key in keys if runs.count <= RUNS_PER_ENTRY * key.count]
        return list(filter(self._counts_entries, keys))

    def _numbers_rows(self, key: Key) -> bool:
        """Bookings balance under any key, so its values must stand together, each on one day."""
        starts = is_run_start(key.entry)
        has_figures = self._cells(key.columns[-1]).str.contains("[0-9]").all()
        is_tidy = starts.sum() == key.count and not (self._new_day() & ~starts).any()
        return has_figures and is_tidy and self.mapping.has("date") and self._is_plausible(key)

    def _counts_entries(self, key: Key) -> bool:
        """A user or a tax code can group lines that balance too, but it seldom changes."""
        firsts = self._cells(key.columns[-1]).take(first_rows(key.entry, key.count))
        may_restart = len(key.columns) == 1 or firsts.str.isdigit().all() or not self.by_row
        if firsts.nunique() >= key.count / 2 and may_restart:
            return True
        numbers = pd.to_numeric(firsts.str.extract(r"(\d{1,15})\D*$")[0], errors="coerce")
        return bool(
            numbers.nunique() >= FEWEST_COUNTED and (numbers.diff().abs() == 1).mean() >= 0.5
        )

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
        stand_together = key.count < n_runs <= RUNS_PER_ID * key.count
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
            len(self.table) > key.count * LONGEST_USUAL_ENTRY
            and self.runs().count > LUMP * key.count
        )

    def _narrowed_keys(self, names: list[str]) -> list[Key]:
        names = [name for name in names if not is_blank(self.table.cells[name]).all()]
        return [self.narrowed(self.key([name])) for name in names]

    @staticmethod
    def _best_of(keys: list[Key]) -> Key | None:
        """A coarser key balances too, so of those that balance about equally, the finest wins."""
        top = max((key.share for key in keys), default=0)
        close = [key for key in keys if key.share >= top - AS_GOOD]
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
            # A few entries that span two dates or files are no sign of numbers that start again.
            enough = RESTARTS_BY_DAY * key.count if name in dates else min(2, RESTARTS * key.count)
            if finer.count - key.count > enough and self._starts_again(key, finer):
                key, first = finer, first_rows(finer.entry, finer.count)[finer.entry]
        return key

    def _starts_again(self, key: Key, finer: Key) -> bool:
        """Whether the ids that a finer key splits are those of several entries.

        If it breaks any that balance, the others must at least have been used on several days.
        """
        is_split = group_totals(key.entry) != group_totals(finer.entry)
        if not is_split.any() or not (key.balanced & ~finer.balanced).any():
            return not is_split.any() or finer.balanced[is_split].mean() > MOST
        days = map(self._codes, self.mapping.columns["date"])
        spans_days = group_totals(key.entry) != group_totals(numbered(key.entry, *days))
        are_apart = spans_days[is_split].mean() > 0.5 or not self.mapping.has("date")
        return are_apart and finer.balanced[is_split].mean() > MOST

    def _new_day(self) -> Mask:
        return is_run_start(*map(self._codes, [FILE_COLUMN, *self.mapping.columns["date"]]))

    def runs(self) -> Key:
        """Cut wherever the lines so far, or the lines still to come that day, add up to zero."""
        new_day = self._new_day()
        amount = np.zeros_like(self.amount) if self.by_row else self.amount
        day = np.cumsum(new_day) - 1
        before = np.cumsum(amount) - amount
        so_far = before - before[new_day][day]
        starts = (so_far == 0) | (so_far == sums(day, amount, day[-1] + 1)[day])
        if self.mapping.has("debit_account"):
            starts = self._marked_starts(must=new_day, may=starts)
        else:
            starts &= amount != 0
        entry = np.cumsum(new_day | starts) - 1
        return Key([], entry, self._balanced(entry))

    def _marked_starts(self, must: Mask, may: Mask) -> Mask:
        """A column's codes may say which rows are an entry's only, first, middle and last ones."""
        for name in self._unused:
            codes = self._codes(name)
            n_codes = int(codes.max()) + 1
            if not 2 < n_codes <= FEW_VALUES or not self._cells(name).str.isdigit().all():
                continue
            for parts in permutations(range(FEW_VALUES), n_codes):
                part = np.array(parts)[codes]  # only, first, middle, last
                starts, ends = part < 2, part % 3 == 0
                fits = starts[must].all() and (may | must)[starts].all()
                if fits and np.array_equal(starts, np.roll(ends, 1)):
                    return starts
        return may


def ids_by_row(table: Table, entry: Ints) -> pd.Series:
    """Name each entry after the row on which it starts."""
    starts = table.places.take(first_rows(entry, int(entry.max()) + 1)).reset_index(drop=True)
    ids = "row " + starts["row"].astype("str")
    if table.has_several_files:
        ids = starts["file"].astype("str") + " " + ids
    return pd.Series(ids.array.take(entry))
