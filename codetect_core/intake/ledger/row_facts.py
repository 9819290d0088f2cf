"""What each row of a table has, and what arithmetic says of it."""

from functools import cached_property

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Mask, is_run_start, numbered
from codetect_core.graphs.mapping import Mapping
from codetect_core.intake.ledger import balance_rows
from codetect_core.intake.ledger.controls import total_controls
from codetect_core.intake.ledger.signs import rough_figures
from codetect_core.intake.ledger.sum_rows import SumSearch, lines_summed
from codetect_core.intake.ledger.total_words import BALANCE, says
from codetect_core.intake.tables.amounts import NumberColumn
from codetect_core.intake.tables.contents import NEARLY_ALL
from codetect_core.intake.tables.dates import DateColumn
from codetect_core.intake.tables.names import named
from codetect_core.intake.tables.table import (
    Table,
    filled_down,
    is_blank,
)

ACCOUNT_ROLES = ["account", "account_name", "debit_account", "credit_account"]
# In a file that goes account by account.
SCATTERED, ROWS_PER_ACCOUNT = 0.1, 1.4


class RowFacts:
    def __init__(self, table: Table, mapping: Mapping, numbers: dict[str, NumberColumn]) -> None:
        self.table, self.mapping, self.numbers = table, mapping, numbers
        self.columns = columns = mapping.columns
        keys = columns.get("entry") or named(table, "ledger", "entry")[:1]
        self.keys = [name for name in keys if name in table.cells]
        self.has_amount = np.logical_or.reduce([column.is_number for column in numbers.values()])
        self.has_account = np.logical_or.reduce([self.has(columns[r]) for r in ACCOUNT_ROLES])
        self.has_key, self.has_date = self.has(self.keys), self.has(columns["date"])
        self.has_id = self.has_key | self.has_date
        self.figures = rough_figures(table, mapping, numbers)
        self.is_booking = mapping.has("debit_account")
        self.on_both_sides = self.figures.on_both_sides & (not self.is_booking)
        self.new_file = is_run_start(table.places["file"].cat.codes.to_numpy())

    def has(self, names: list[str]) -> Mask:
        return ~is_blank(self.table.text(names))

    @cached_property
    def is_odd(self) -> Mask:
        """Rows that lack something, or have too much, for a line of a tidy table."""
        is_odd = ~self.has_account | ~self.has_amount | self.on_both_sides
        for has in self.has_key, self.has_date, self.has(self.columns["account"]):
            is_odd |= ~has & has.any()
        if self.is_booking and self.mapping.has("date"):  # a label may stand for the date
            is_odd |= ~self.table.text(self.columns["date"]).str.contains("[0-9]").to_numpy(bool)
        return is_odd

    @cached_property
    def new_account(self) -> Mask:
        """Where each account's section starts. Nowhere, unless the file goes account by account."""
        accounts = filled_down(self.table.text(self.columns["account"]))
        starts = is_run_start(accounts.array) | self.new_file
        if self.is_booking or starts.sum() < 2 or starts.mean() > NEARLY_ALL:
            return np.zeros_like(starts)
        account = numbered(np.cumsum(self.new_file), pd.factorize(accounts)[0])
        is_whole = np.bincount(account[starts]) == 1
        are_apart = np.sum(~is_whole) <= max(1, SCATTERED * len(is_whole))  # as a total's label is
        n_rows = np.sum(is_whole[account] & self.has_amount)
        return starts & (are_apart and n_rows >= ROWS_PER_ACCOUNT * is_whole.sum() > 0)

    @cached_property
    def other_columns(self) -> list[str]:
        """All but the amounts, with those first that a line can least do without."""
        amounts = {name for role in self.numbers for name in self.columns[role]}
        first = [*self.keys, *self.columns["date"], *self.columns["account"]]
        return [name for name in dict.fromkeys([*first, *self.table.cells]) if name not in amounts]

    def proven(self, known: Mask, worded: Mask) -> Mask:
        """Totals and balances that pass for lines, beside the `known` rows that do not."""
        known = known | ~self.has_amount
        odd = self.is_odd
        search = SumSearch(
            self.table, self.figures, known=known, odd=odd, new_account=self.new_account
        )
        families = [worded]
        if self.is_booking:  # a payment may well equal the bills above it
            families.append(odd)
        elif (odd & ~known).any() or self.new_account.any():
            families += search.families(self.other_columns)
        found = search.find(families)
        if self.new_account.any():
            found |= self._balances(known | found, worded)
        return found

    def _balances(self, aside: Mask, worded: Mask) -> Mask:
        table, net, section = self.table, self.figures.net, np.cumsum(self.new_account) - 1
        used = {name for names in self.columns.values() for name in names}
        unused = [name for name in table.cells if name not in used]
        balance = balance_rows.running_balance(table, unused, net * ~aside, section)
        found, lacks = np.zeros(len(table), bool), {}
        for name in self.other_columns:
            is_figure = table.cells[name].str.fullmatch(r"\S*\d\S*").to_numpy(bool)
            lacks[name] = ~is_figure if is_figure[~aside].mean() > 0.5 else ~self.has([name])
        is_telling = worded & ~np.all([~lacks[name] for name in self.keys], axis=0)
        if self.mapping.has("date"):
            lacks[""] = ~DateColumn(table.text(self.columns["date"], "-")).is_date
            is_telling |= lacks[""]
        for name in named(table, "ledger", "balance"):
            is_telling |= ~self.has([name])
        if balance is not None:
            is_telling |= balance.isna().to_numpy()
            found = balance_rows.not_followed(balance.mask(aside), net, section) & ~aside
            found &= self.figures.imbalance(aside | found) <= self.figures.imbalance(aside)
        for name, own in lacks.items():
            is_key = name in self.keys and not self.has_key[own & ~aside].any()
            found |= balance_rows.at_the_edges(
                self.figures,
                section,
                aside | found,
                lacks=own,
                is_telling=is_telling,
                is_key=is_key,
            )
        return found

    def add_up(self, totals: Mask) -> Mask:
        """Those of these rows that add up the lines above them, or those below."""
        if not totals.any():
            return totals
        rows, starts = totals | ~self.has_amount, self.new_account | self.new_file
        above = lines_summed(self.figures, rows, starts)
        below = lines_summed(self.figures[::-1], rows[::-1], np.append(starts[1:], True)[::-1])
        return totals & ((above >= 0) | (below[::-1] > 0))

    def compare_totals(self, labelled: Mask, is_sum: Mask) -> None:
        """A row that gives a balance is no sum of lines, and is not held to be one."""
        is_total = labelled.copy()
        for _, cells in self.table.cells[labelled].items():
            is_total[labelled] &= ~says(cells, BALANCE)
        self.table.controls += total_controls(self.table, is_total | is_sum, is_sum)
