"""Other ways to read a table, found from its contents alone. `weighing.py` tests them."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations, product

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Floats, Ints
from codetect_core.graphs.mapping import Mapping
from codetect_core.intake.ledger.account_columns import AccountColumns
from codetect_core.intake.ledger.entry_key import USABLE, KeySearch
from codetect_core.intake.tables import contents
from codetect_core.intake.tables.amounts import UNIT
from codetect_core.intake.tables.contents import Columns, net_share, read_sides
from codetect_core.intake.tables.names import named
from codetect_core.intake.tables.table import Table

AMOUNT_ROLES = {"debit", "credit", "amount"}
MOST_COLUMNS, MOST_LAYOUTS, MOST_ACCOUNTS = 60, 8, 3
LOPSIDED = 0.1  # how far debits and credits may differ in all, as a share of both


@dataclass(frozen=True, eq=False)
class Layout:
    """A way to give the amounts, and each row's amount under it."""

    columns: Columns
    amount: Floats
    debit_mark: str = field(default="", kw_only=True)


class Candidates:
    """`guessed` has the roles that the headings suggest; the user's own are in `given`."""

    def __init__(self, table: Table, given: Mapping, guessed: Mapping) -> None:
        self.table, self.given, self.guessed = table, given, guessed
        self.sample = table.sample()
        open_roles = {*AMOUNT_ROLES, "side", "account", "account_name", "base_amount", "status"}
        taken = {
            name
            for role, names in guessed.columns.items()
            for name in names
            if role not in open_roles or role in given.columns
        }
        taken |= set(named(table, "ledger", "balance"))
        free = [
            name for name in table.cells if name not in taken and self.sample[name].nunique() > 1
        ]
        self.free = [name for name in free if not contents.holds_dates(self.sample[name])][
            :MOST_COLUMNS
        ]

    def mappings(self) -> Iterator[Mapping]:
        found = False
        for layout in self._layouts():
            for mapping in self._with_accounts(layout):
                found = True
                yield mapping
        if not found and not self.guessed.has("account") and not self.guessed.has("debit_account"):
            yield from self._bookings()

    @cached_property
    def _numbers(self) -> dict[str, Floats]:
        """The columns that could hold amounts."""
        found = {}
        for name in self.free:
            if contents.holds_numbers(self.sample[name]):
                values = contents.numbers(self.table.cells[name]) / UNIT
                if values.any() and not _is_counter(values):
                    found[name] = values
        return found

    def _named_layout(self) -> Layout:
        columns = {role: self.guessed.columns[role] for role in (*sorted(AMOUNT_ROLES), "side")}
        amount = contents.signed_amounts(self.table, columns) / UNIT
        return Layout({role: names for role, names in columns.items() if names}, amount)

    def _layouts(self) -> list[Layout]:
        own = self._named_layout()
        is_stated = any(map(self.given.has, AMOUNT_ROLES))
        if self.given.has("debit") or self.given.has("side") or self._entries(own) is not None:
            return [own]
        numbers = {own.columns["amount"][0]: own.amount} if is_stated else self._numbers
        layouts = [*self._signed(numbers), *self._sided(numbers)]
        layouts += [] if is_stated else self._paired(numbers)
        layouts = [layout for layout in layouts if net_share(layout.amount) < LOPSIDED]
        # An amount in a foreign currency is often given on some lines only.
        most = max((np.count_nonzero(layout.amount) for layout in layouts), default=0)
        layouts = [own for own in layouts if np.count_nonzero(own.amount) >= 0.95 * most]
        # Where entries have two lines, their numbers 1 and 2 would do as marks for the sides.
        layouts = [own for own in layouts if not own.debit_mark] or layouts
        return sorted(layouts, key=lambda layout: net_share(layout.amount))[:MOST_LAYOUTS]

    def twins(self) -> Iterator[Mapping]:
        """Other amounts that are just as full, and might be those in the books' currency."""
        guessed, table = self.guessed, self.table
        own = self._named_layout()
        used = [name for role in AMOUNT_ROLES for name in guessed.columns[role]]
        spoken_for = named(table, "ledger", "in_own_currency") + named(
            table, "ledger", "in_base_currency"
        )
        if set(used) & set(spoken_for) or any(map(self.given.has, AMOUNT_ROLES)):
            return
        excluded = [*used, *named(table, "ledger", "in_foreign_currency")]
        numbers = {name: values for name, values in self._numbers.items() if name not in excluded}
        for layout in [*self._signed(numbers), *self._paired(numbers), *self._sided(numbers)]:
            agrees = np.isclose(layout.amount, own.amount)
            is_twin = np.array_equal(np.sign(layout.amount), np.sign(own.amount))
            if is_twin and 0 < agrees[own.amount != 0].mean() < 1:
                yield self.given.with_columns(layout.columns)

    def _signed(self, numbers: dict[str, Floats]) -> Iterator[Layout]:
        for name, values in numbers.items():
            if values.min() < 0 < values.max():
                yield Layout({"amount": [name], "side": []}, values)

    def _paired(self, numbers: dict[str, Floats]) -> Iterator[Layout]:
        one_signed = {
            name: own
            for name, own in numbers.items()
            if np.mean(_mostly_up(own)[own != 0] > 0) > 0.7
        }
        for (first, a), (second, b) in combinations(one_signed.items(), 2):
            if np.mean((a != 0) & (b != 0)) < 0.2 and np.mean((a != 0) & (a == b)) < 0.2:
                yield Layout({"debit": [first], "credit": [second]}, _mostly_up(a) - _mostly_up(b))

    def _sided(self, numbers: dict[str, Floats]) -> Iterator[Layout]:
        marked = [name for name in self.free if self.sample[name].nunique() <= 3]
        for name, (amount, values) in product(marked, numbers.items()):
            text = self.table.cells[name]
            is_known = contents.holds_sides(self.sample[name])
            marks = text[values != 0].unique()
            if name != amount and np.mean(values < 0) < 0.2 and (is_known or len(marks) == 2):
                mark = "" if is_known else next(filter(None, marks))
                columns = {"amount": [amount], "side": [name]}
                yield Layout(columns, values * read_sides(text, mark), debit_mark=mark)

    def _entries(self, layout: Layout) -> Ints | None:
        """Each row's entry, if the rows can be grouped into entries that balance."""
        if not layout.amount.any() or np.abs(layout.amount).sum() > 1e14:
            return None
        columns: Columns = {**self.guessed.columns, **{role: [] for role in AMOUNT_ROLES}}
        columns |= layout.columns
        if "account" not in self.given.columns:
            columns |= {"account": [], "account_name": []}
        units = np.rint(layout.amount * UNIT).astype(np.int64)
        search = KeySearch(self.table, replace(self.guessed, columns=columns), units, True)
        key = search.best() or search.runs()
        return key.entry if key.share >= USABLE and (key.count > 1 or len(units) < 10) else None

    def _with_accounts(self, layout: Layout) -> Iterator[Mapping]:
        entry = self._entries(layout)
        if entry is None:
            return
        mapping = self.given.with_columns(layout.columns)
        mapping = replace(mapping, debit_mark=mapping.debit_mark or layout.debit_mark)
        if "account" in self.given.columns or self.guessed.has("debit_account"):
            yield mapping
            return
        used = {name for names in layout.columns.values() for name in names}
        names = [name for name in self.free if name not in used]
        found = AccountColumns(self.table, names, entry, layout.amount)
        for account in found.best(self.guessed.columns["account"])[:MOST_ACCOUNTS]:
            columns = {"account": [account], "account_name": found.name_of(account)}
            if not self.guessed.has("description"):
                columns["description"] = found.description_beside(account)
            unstated = {
                role: own for role, own in columns.items() if role not in self.given.columns
            }
            yield mapping.with_columns({role: own for role, own in unstated.items() if own})

    def _bookings(self) -> Iterator[Mapping]:
        """A row for each booking: two columns that draw on one set of accounts, and an amount."""
        amounts = self.guessed.columns["amount"] or [
            name for name in self._numbers if contents.holds_money(self.sample[name])
        ]
        names = [name for name in self.free if name not in amounts]
        for first, second in combinations(names, 2):
            a, b = self.sample[first], self.sample[second]
            recur = pd.concat([a, b]).nunique() <= max(10, len(a) / 2)
            overlap = min(a.isin(b).mean(), b.isin(a).mean()) > 0.2
            if recur and overlap and np.mean((a != b) & (a != "") & (b != "")) > 0.95:
                for amount in amounts[:MOST_ACCOUNTS]:
                    sides = {"debit_account": [first], "credit_account": [second]}
                    yield self.given.with_columns({**sides, "amount": [amount]})


def _mostly_up(values: Floats) -> Floats:
    return -values if np.sum(values < 0) > np.sum(values > 0) else values


def _is_counter(values: Floats) -> bool:
    """An entry's number is on both its sides, so it balances as an amount would."""
    steps = np.diff(values[values != 0])
    steps = steps[steps != 0]
    return len(steps) > 2 and np.mean(np.abs(steps) == 1) > 0.5
