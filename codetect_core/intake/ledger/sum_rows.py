"""Rows that add up their neighbours. Arithmetic tells them in any language.

One line can equal the lines above it by chance. So rows are judged in families that share a mark,
such as an empty cell or the end of an account's section, and a family must add up as a whole.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from codetect_core.base.arrays import Ints, Mask, is_run_start
from codetect_core.intake.tables.amounts import CENT
from codetect_core.intake.tables.contents import FEW, MOST
from codetect_core.intake.tables.table import Table, is_blank

MOST_MARKED_COLUMNS = 20
FIRST_JUDGED = 50  # of a family, before the rest are worth a look
BEYOND_CHANCE = 5  # lines that a family adds up rightly


@dataclass(frozen=True, eq=False)
class Figures:
    """Each row's amounts in cents, near enough to add up before the reading is settled."""

    debit: Ints
    credit: Ints
    has_no_side: Mask  # then the row may give either side's total, both, or their difference

    @classmethod
    def of(cls, units: dict[str, np.ndarray], side: Ints | None = None) -> "Figures":
        """`units` has the amount, or the debit and the credit."""
        cents = {role: np.rint(own / CENT).astype(np.int64) for role, own in units.items()}
        nothing = np.zeros(len(next(iter(cents.values()))), np.int64)
        debit, credit = cents.get("debit", nothing), cents.get("credit", nothing)
        has_no_side = nothing != 0
        if "amount" in cents:
            amount = cents["amount"]
            has_no_side = has_no_side if side is None else side == 0
            is_credit = amount < 0 if side is None else (side < 0) | (has_no_side & (amount < 0))
            debit, credit = amount * ~is_credit, amount * is_credit
        return cls(mostly_positive(debit), mostly_positive(credit), has_no_side)

    @cached_property
    def net(self) -> Ints:
        return self.debit - self.credit

    @property
    def on_both_sides(self) -> Mask:
        return (self.debit != 0) & (self.credit != 0)

    def __getitem__(self, rows: slice | Mask) -> "Figures":
        return Figures(self.debit[rows], self.credit[rows], self.has_no_side[rows])

    def imbalance(self, without: Mask) -> int:
        return abs(int(self.net.sum() - self.net[without].sum()))


def mostly_positive(values: np.ndarray) -> np.ndarray:
    return -values if np.sum(values < 0) > np.sum(values > 0) else values


def lines_summed(figures: Figures, totals: Mask, sections: Mask) -> Ints:
    """How many lines above it each of the `totals` adds up, or -1 if it adds up none.

    A total covers the lines since an earlier total, or since the start of one of the `sections`.
    It may give each side, or their difference.
    """
    rows = np.flatnonzero(totals)
    starts = np.flatnonzero(sections | np.append(True, totals[:-1]))

    def summed(lines: Ints, total: Ints) -> Ints:
        lines = np.where(totals, 0, lines)
        above, count = np.cumsum(lines) - lines, np.cumsum(lines != 0) - (lines != 0)
        value = np.unique(np.append(above[starts], above[rows] - total[rows]), return_inverse=True)[
            1
        ]
        offered = np.sort(value[: len(starts)] * len(lines) + starts)
        wanted = value[len(starts) :] * len(lines) + rows
        nearest = offered[np.searchsorted(offered, wanted, side="right") - 1]
        is_found = (nearest // len(lines) == wanted // len(lines)) & (nearest <= wanted)
        return np.where(is_found, count[rows] - count[nearest % len(lines)], -1)

    debit, credit, net = figures.debit, figures.credit, figures.net
    debits, credits, found = summed(debit, debit), summed(credit, credit), summed(net, net)
    is_zero = (debit == 0) & (credit == 0)
    found = np.where((net != 0)[rows] | is_zero[rows], found, -1)
    on_each_side = (debits >= 0) & (credits >= 0) & ~is_zero[rows]
    found = np.maximum(found, np.where(on_each_side, debits + credits, -1))
    if (unsided := figures.has_no_side[rows]).any():
        others = [summed(lines, net) for lines in (credit, debit + credit, -net)]
        found = np.where(unsided, np.max([found, *others], axis=0), found)
    result = np.full(len(totals), -1)
    result[rows] = found
    return result


class SumSearch:
    """`known` rows are no lines. `odd` rows lack what a line has, such as a date or an account."""

    def __init__(
        self, table: Table, figures: Figures, *, known: Mask, odd: Mask, new_account: Mask
    ) -> None:
        self.table, self.figures, self.known, self.odd = table, figures, known, odd
        self.new_file = is_run_start(table.places["file"].cat.codes.to_numpy())
        after_gap = np.diff(table.places["row"].to_numpy(), prepend=0) != 1
        self.new_account, self.sections = new_account, new_account | self.new_file | after_gap

    def families(self, names: list[str]) -> Iterator[Mask]:
        yield self.figures.on_both_sides
        yield self.figures.has_no_side
        for name in names[:MOST_MARKED_COLUMNS]:
            text = self.table.cells[name]
            yield is_blank(text)
            yield ~text.str.contains("[0-9]").to_numpy(bool)
            starts = is_run_start(text.array) | self.new_file
            if starts.mean() <= 0.5:
                yield starts
                yield np.append(starts[1:], True)

    def find(self, families: list[Mask]) -> Mask:
        """Subtotals come to light first, and then the totals above them."""
        found = np.zeros(len(self.table), bool)
        families = [*families, self.new_file, np.append(self.new_file[1:], True)]
        families = list({np.packbits(family).tobytes(): family for family in families}.values())
        while True:
            before = found.copy()
            for family in families:
                members = family & ~found & ~self.known
                if 0 < members.sum() <= MOST * np.sum(~found & ~self.known):
                    found |= self._sums_among(members, found | self.known)
            if np.array_equal(found, before):
                return found

    @cached_property
    def _has_two_sides(self) -> bool:
        return bool((self.figures.net < 0).mean() > FEW)

    def _sums_among(self, family: Mask, aside: Mask) -> Mask:
        """Totals stand below their lines or, as in a pivot table, above them."""
        if family.sum() == 1 and not self.odd[family].any() and self._has_two_sides:
            # Lines that net to nothing lie all around, so a tidy row alone proves nothing.
            return np.zeros(len(family), bool)
        opens, closes = self.new_account, np.append(self.new_account[1:], False)
        ways = [
            (slice(None), self.sections, opens & ~closes),
            (slice(None, None, -1), np.append(self.sections[1:], True), closes & ~opens),
        ]
        for way, sections, faces_another_account in ways:
            members = family & (self.odd | ~faces_another_account)
            if not members.any():
                continue
            figures, unsummed = self.figures[way], (aside | family)[way]
            first = slice(np.flatnonzero(members[way])[:FIRST_JUDGED][-1] + 1)
            masks = members[way], unsummed, sections[way]
            if _summed_by_most(figures[first], *(own[first] for own in masks)) is None:
                continue
            summed = _summed_by_most(figures, *masks)
            if summed is not None and self._is_no_chance(summed[way], family, aside):
                is_unlike_a_line = self.odd | self.figures.on_both_sides
                return (summed[way] >= 0) & (_follows_a_line(unsummed)[way] | is_unlike_a_line)
        return np.zeros(len(family), bool)

    def _is_no_chance(self, summed: Ints, family: Mask, aside: Mask) -> bool:
        """Without its totals, a ledger balances no worse than with them."""
        before = self.figures.imbalance(aside)
        after = min(self.figures.imbalance(aside | rows) for rows in (summed >= 0, family))
        if after > before:
            return False
        has_amount = (self.figures.debit != 0) | (self.figures.credit != 0)
        are_sums = has_amount & (summed > 1)
        is_enough = are_sums.any() and summed[has_amount & (summed > 0)].sum() >= BEYOND_CHANCE
        return bool(is_enough or after == 0 < before or self.odd[are_sums].any())


def _follows_a_line(aside: Mask) -> Mask:
    return np.append(False, ~aside[:-1])


def _summed_by_most(figures: Figures, family: Mask, aside: Mask, sections: Mask) -> Ints | None:
    """Judged by the members that follow a line, since the others may open a section."""
    summed = np.where(family, lines_summed(figures, aside, sections), -1)
    follows_a_line = family & _follows_a_line(aside)
    judged = follows_a_line if follows_a_line.any() else family
    return summed if np.mean(summed[judged] >= 0) >= MOST else None
