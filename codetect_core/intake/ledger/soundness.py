"""What is true of any ledger, and so must be true of a reading."""

from collections.abc import Collection
from functools import cached_property

import numpy as np
import pandas as pd

from codetect_core.base.arrays import first_rows
from codetect_core.intake.ledger.entry_key import USABLE, in_balance, nearly_in_balance
from codetect_core.intake.ledger.journal import Journal
from codetect_core.intake.tables.contents import holds_numbers, numbers

LONGEST_MEAN_ENTRY = 200
MANY_LINES = 200  # from which accounts must be seen to recur
FEW_LINES = 20  # among so few, one entry is a large share
MOST_UNCLEAR = 0.05


class Verdict:
    def __init__(self, journal: Journal) -> None:
        self.journal = journal
        self.amount = journal.lines["amount"].to_numpy()
        self.n_entries = int(journal.entry.max()) + 1

    @cached_property
    def balanced(self) -> float:
        """The share of the lines with an amount whose entries balance, give or take rounding."""
        return self._share(nearly_in_balance(self.journal.entry, self.amount))

    @cached_property
    def exactly_balanced(self) -> float:
        return self._share(in_balance(self.journal.entry, self.amount))

    def _share(self, lines: np.ndarray) -> float:
        has_amount = self.amount != 0
        return float(lines[has_amount].mean()) if has_amount.any() else 0

    @cached_property
    def _faults(self) -> dict[str, str]:
        """By the role or setting that is in doubt."""
        journal, n_lines = self.journal, len(self.amount)
        account, accounts = pd.factorize(journal.lines["account"])
        differs = account != account[first_rows(journal.entry, self.n_entries)][journal.entry]
        on_two_accounts = np.count_nonzero(np.bincount(journal.entry[differs]))
        with_amounts = np.count_nonzero(np.bincount(journal.entry[self.amount != 0]))
        faults = {}
        if len(journal.unclear) > max(2, MOST_UNCLEAR * n_lines):
            faults["unclear_rows"] = (
                f"{len(journal.unclear):,} rows with an amount would be set aside, though they "
                f"are no totals (first: row {journal.unclear[0]})"
            )
        if self.balanced < USABLE and self.n_entries > 1:
            faults["entry"] = f"only {self.balanced:.0%} of the lines are in entries that balance"
        elif n_lines > LONGEST_MEAN_ENTRY * max(2, self.n_entries):
            faults["entry"] = f"{n_lines:,} lines make only {self.n_entries:,} entries"
        if with_amounts > 2 and on_two_accounts < with_amounts / 2:
            faults["account"] = "most entries have one account on all their lines"
        elif n_lines >= MANY_LINES and len(accounts) > 0.6 * n_lines:
            faults["account"] = f"{n_lines:,} lines have {len(accounts):,} different accounts"
        return faults

    def has_one_odd_entry(self) -> bool:
        """Whether this is a tiny ledger in which a single entry does not balance."""
        if len(self.amount) > FEW_LINES:
            return False
        entry = self.journal.entry
        return len(np.unique(entry[~in_balance(entry, self.amount)])) == 1

    def faults(self, stated: Collection[str]) -> dict[str, str]:
        """Less those about which the user has spoken."""
        return {role: fault for role, fault in self._faults.items() if role not in stated}

    def has_running_balance(self) -> bool:
        """Whether some column moves by just these amounts, down the file or within each account."""
        journal = self.journal
        if len(journal.table) != len(self.amount):
            return False
        used = {name for names in journal.mapping.columns.values() for name in names}
        sample = journal.table.sample()
        for name in (name for name in sample if name not in used and holds_numbers(sample[name])):
            balance = pd.Series(numbers(journal.table.cells[name]))
            for steps in balance.diff(), balance.groupby(journal.lines["account"]).diff():
                if (steps.abs() == np.abs(self.amount))[steps.notna()].mean() > 0.98:
                    return True
        return False

    def is_same(self, other: "Verdict") -> bool:
        ours, theirs = self.journal, other.journal
        return (
            np.array_equal(self.amount, other.amount)
            and np.array_equal(ours.entry, theirs.entry)
            and ours.lines["account"].equals(theirs.lines["account"])
        )
