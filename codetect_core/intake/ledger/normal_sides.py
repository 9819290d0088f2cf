"""One amount column that says whether an account rises or falls, as QuickBooks Online has it."""

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, first_rows, numbered, sums
from codetect_core.graphs.mapping import Mapping
from codetect_core.intake.ledger.refusals import NoLedger
from codetect_core.intake.ledger.signs import Reading, split
from codetect_core.intake.tables.table import Table
from codetect_core.knowledge.account_names import type_from_name
from codetect_core.knowledge.classes import RISES_BY, family_of_type

NORMAL_SIDE = "normal-side"
MOST_AGAINST_TYPE = 0.2  # of the lines; contra accounts and misleading names are few


class NormalSides:
    """Types give each account's side, and the entries then correct it: they must balance."""

    def __init__(self, table: Table, mapping: Mapping) -> None:
        if not mapping.has("account", "amount") or mapping.has("side"):
            raise NoLedger(f"{table.name}: normal-side needs an account and one signed amount.")
        self.table = table
        self.account, codes = pd.factorize(table.text(mapping.columns["account"]))
        first = first_rows(self.account, len(codes))
        names, types = (
            table.text(mapping.columns[role]).take(first)
            for role in ("account_name", "account_type")
        )
        families = [
            family_of_type(kind) or family_of_type(type_from_name(name or code))
            for code, name, kind in zip(codes, names, types, strict=True)
        ]
        self.typed = np.array([RISES_BY.get(family, 0) for family in families])

    def by_type(self, written: Reading) -> Reading:
        return self._turned(written, self.typed < 0)

    def _turned(self, reading: Reading, accounts: np.ndarray) -> Reading:
        debit, credit = split(np.where(accounts[self.account], -reading.amount, reading.amount))
        return reading._replace(debit=debit, credit=credit)

    def balanced(self, by_type: Reading, entry: Ints) -> Reading:
        is_turned = self._accounts_to_turn(by_type.amount, entry)
        is_typed = (self.typed != 0)[self.account]
        if not is_typed.any() or is_turned[self.account][is_typed].mean() > MOST_AGAINST_TYPE:
            raise NoLedger(f"{self.table.name}: the amounts are not signed by the accounts' types.")
        self.table.notes.append(
            "A positive amount makes its account rise, so on income, liabilities and equity it "
            "is a credit."
        )
        return self._turned(by_type, is_turned)

    def _accounts_to_turn(self, amount: Ints, entry: Ints) -> np.ndarray:
        """One at a time: that whose other side would bring most entries into balance."""
        pair = numbered(entry, self.account)
        first = first_rows(pair, int(pair.max()) + 1)
        net, entry, account = sums(pair, amount, len(first)), entry[first], self.account[first]
        is_turned = np.zeros(len(self.typed), bool)
        while True:
            difference = sums(entry, net, int(entry.max()) + 1)[entry]
            mended = (difference == 2 * net).astype(int) - (difference == 0)
            gain = sums(account, mended, len(is_turned))
            best = int(np.argmax(gain + 0.5 * (self.typed == 0)))  # of equals, one without a type
            if gain[best] <= 0:
                return is_turned
            is_turned[best] ^= True
            net = np.where(account == best, -net, net)
