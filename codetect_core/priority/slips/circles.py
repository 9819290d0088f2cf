"""Circles of bookings that have something in common, and how many in one are booked a given way.

Every question takes a hash look-up and a binary search, however large the circle is.
"""

import numpy as np
import pandas as pd

from codetect_core.base.arrays import (
    Ints,
    hashed,
    is_run_start,
    offsets,
    owners,
    rows_of,
    scrambled,
    sort_order,
    sorted_codes,
    sums,
)
from codetect_core.base.key_table import KeyTable
from codetect_core.priority.bookings import leg_hashes
from codetect_core.priority.usual_bookings import Habits

Range = tuple[Ints, Ints]  # of places among the distinct amounts: the first, and one past the last


class Legs:
    """The legs of every signature. A leg's *rest* stands for its side and the other legs."""

    def __init__(self, habits: Habits) -> None:
        self.signature = habits.legs["signature"].to_numpy()
        self.is_debit = habits.legs["is_debit"].to_numpy()
        self.account, self.accounts = sorted_codes(habits.legs["account"])
        self.start = offsets(np.bincount(self.signature, minlength=len(habits.signatures)))
        self.code = 2 * self.account + self.is_debit  # equal for equal legs of any signature
        self._signatures, self._account_hashes = habits.signatures, hashed(self.accounts)
        own = leg_hashes(self._account_hashes[self.account], self.is_debit)
        self._others = habits.signatures.to_numpy()[self.signature] - own
        self.rest = pd.factorize(scrambled(self._others, self.is_debit))[0]

    def with_account(self, leg: Ints, account: Ints) -> Ints:
        """The signature with another account in this leg's place, or -1 if no booking has it."""
        other = leg_hashes(self._account_hashes[account], self.is_debit[leg])
        return self._signatures.get_indexer(self._others[leg] + other)


class Lookup:
    """Numbers the distinct pairs of two codes. -1 is none, as a code and as an answer."""

    def __init__(self, first: Ints, second: Ints) -> None:
        keys = self._key(first, second)
        first_equal = KeyTable(keys).fill()
        is_first = first_equal == np.arange(len(keys), dtype=np.int32)
        self.of_row = (np.cumsum(is_first, dtype=np.int32) - 1).take(first_equal)
        self._table = KeyTable.of_distinct(keys[is_first])

    @property
    def first(self) -> Ints:
        return self._table.keys >> 32

    @property
    def second(self) -> Ints:
        return self._table.keys & 0xFFFFFFFF

    def __len__(self) -> int:
        return len(self._table.keys)

    @staticmethod
    def _key(first: Ints, second: Ints) -> Ints:
        key = first.astype(np.int64)
        key <<= 32
        key |= second
        return key

    def find(self, first: Ints, second: Ints) -> Ints:
        return self._table.find(self._key(first, second))


def _totals(lookup: Lookup, count: Ints) -> Ints:
    """For each pair, and 0 at the end for none."""
    return sums(lookup.of_row, count, len(lookup) + 1).astype(np.int32)


def _distinct_with_counts(keys: Ints, count: Ints) -> tuple[Ints, Ints]:
    """The distinct keys in order, and the count before each. This sorts the keys in place."""
    repeated = np.flatnonzero(count > 1)
    repeated = repeated[np.argsort(keys[repeated])]
    repeated_keys = keys[repeated]
    keys.sort()
    below = np.ones(len(keys) + 1, np.int32)
    below[0] = 0
    np.add.at(below, np.searchsorted(keys, repeated_keys) + 1, count[repeated] - 1)
    is_first = is_run_start(keys)
    return keys[is_first], np.cumsum(below, out=below)[np.append(is_first, True)]


class Circles:
    """The circles of one kind, such as one for each word. A *cell* is a signature in a circle."""

    def __init__(self, circle: Ints, booked: pd.DataFrame, legs: Legs) -> None:
        """`booked` has a row for each `circle`, with signature, count and the amount's `place`."""
        count = booked["count"].to_numpy()
        self.sizes = np.append(sums(circle, count, int(circle.max(initial=-1)) + 1), 0)
        self._cells = Lookup(circle, booked["signature"].to_numpy())
        self._in_cell = _totals(self._cells, count)
        # Bookings are asked about in the order of their signatures. Their keys lie in that order
        # too, so that the binary searches stay within the processor's cache.
        self._places = int(booked["place"].to_numpy().max(initial=0)) + 1
        self._first_key = np.empty(len(self._cells), np.int64)
        self._first_key[sort_order(self._cells.second)] = np.arange(len(self._cells)) * self._places
        keys = self._first_key[self._cells.of_row]
        del self._cells.of_row
        keys += booked["place"].to_numpy()
        self._keys, self._below = _distinct_with_counts(keys, count)
        del keys
        self._index_legs(legs)
        del self._legs.of_row, self._rests.of_row

    def _index_legs(self, legs: Legs) -> None:
        leg, starts = rows_of(legs.start, self._cells.second)
        cell = owners(starts)
        circle, count = self._cells.first[cell], self._in_cell[cell]
        self._legs = Lookup(circle, legs.code[leg])
        self._with_leg = _totals(self._legs, count)
        self._rests = Lookup(circle, legs.rest[leg])
        rest = self._rests.of_row
        self._with_rest = _totals(self._rests, count)

        # The two commonest legs beside each rest. Ties go by the account's name.
        order = sort_order(rest, -count, legs.account[leg])
        is_first = is_run_start(rest[order])
        is_second = ~is_first & np.roll(is_first, 1)
        self._usual = np.full((2, len(self._rests) + 1), -1, np.int32)
        for place, chosen in enumerate([order[is_first], order[is_second]]):
            self._usual[place, rest[chosen]] = leg[chosen]

    def others(self, circle: Ints) -> Ints:
        """How many other bookings are in the circle with one."""
        return (self.sizes[np.minimum(circle, len(self.sizes) - 1)] - 1).clip(0)

    def count(self, circle: Ints, signature: Ints) -> Ints:
        return self._in_cell[self._cells.find(circle, signature)]

    def support(self, circle: Ints, signature: Ints, ranges: list[Range]) -> list[Ints]:
        """The bookings with this signature: of any amount, and then in each range of amounts."""
        if not len(self._cells):  # as for parties, in books that name none
            return [np.zeros(len(circle), np.int32)] * (1 + len(ranges))
        cell = self._cells.find(circle, signature)
        found = np.flatnonzero(cell >= 0)
        first_key = self._first_key[cell[found]]
        # Binary searches are several times as fast in ascending order.
        order = sort_order(first_key + ranges[0][0][found])
        found, first_key = found[order], first_key[order]
        counts = [self._in_cell[cell]]
        for first, end in ranges:
            first, end = first[found], np.minimum(end[found], self._places)
            asked = np.flatnonzero(first < end)
            own_key = first_key[asked]
            counts.append(np.zeros(len(cell), np.int32))
            counts[-1][found[asked]] = self._between(own_key + first[asked], own_key + end[asked])
        return counts

    def _between(self, first: Ints, end: Ints) -> Ints:
        """The bookings from the first key to the one before the end."""
        low = np.searchsorted(self._keys, first)
        # Most ranges hold one key or none, and need no second search.
        high = low + (self._keys.take(low, mode="clip") < end)
        wide = np.flatnonzero(self._keys.take(high, mode="clip") < end)
        high[wide] = np.searchsorted(self._keys, end[wide])
        return self._below[high] - self._below[low]

    def with_leg(self, circle: Ints, code: Ints) -> Ints:
        return self._with_leg[self._legs.find(circle, code)]

    def with_account(self, circle: Ints, account: Ints) -> Ints:
        """Its legs on either side."""
        return self.with_leg(circle, 2 * account) + self.with_leg(circle, 2 * account + 1)

    def with_rest(self, circle: Ints, rest: Ints) -> Ints:
        return self._with_rest[self._rests.find(circle, rest)]

    def usual_leg(self, circle: Ints, rest: Ints, but: Ints) -> Ints:
        """The commonest leg beside this rest, other than `but`, or -1."""
        found = self._rests.find(circle, rest)
        first, second = self._usual[0][found], self._usual[1][found]
        return np.where(first == but, second, first)

    def commonest_counts(self) -> Ints:
        """Per circle, the bookings with its commonest signature."""
        top = np.zeros(len(self.sizes), np.int64)
        np.maximum.at(top, self._cells.first, self._in_cell[:-1])
        return top
