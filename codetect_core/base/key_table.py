"""A hash table of integers in numpy. At a million keys it is several times as fast as pandas'.

It can also be shared between threads and sent to a worker as it is.
"""

from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

Keys = NDArray[Any]  # of any integer type
Rows = NDArray[np.int32]
EMPTY = -1
KEYS_AT_ONCE = 1 << 17
MULTIPLIERS = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xBF58476D1CE4E5B9)


class KeyTable:
    """Open addressing, at most half full. A slot holds a row of `keys`."""

    def __init__(self, keys: Keys) -> None:
        self.keys = np.ascontiguousarray(keys)
        self._bits = max(1, (2 * len(keys)).bit_length())
        self._slots = np.full(1 << self._bits, EMPTY, np.int32)

    @classmethod
    def of_distinct(cls, keys: Keys) -> "KeyTable":
        table = cls(keys)
        table.fill()
        return table

    def fill(self) -> Rows:
        """Enter the keys. Returns, for each, the first row that equals it."""
        first = np.empty(len(self.keys), np.int32)
        for start in range(0, len(first), KEYS_AT_ONCE):
            end = min(start + KEYS_AT_ONCE, len(first))
            # Backwards, since of several rows that are written to one slot, the last stays.
            self._enter(np.arange(end - 1, start - 1, -1), first)
        return first

    def _enter(self, rows: NDArray[np.int64], first: Rows) -> None:
        """Equal keys move on together, so they end in one slot."""
        keys = self.keys[rows]
        slot, steps = self._first_slot(keys), count(1)
        while len(rows):
            free = np.flatnonzero(self._slots.take(slot) == EMPTY)
            self._slots[slot[free]] = rows[free]
            first[rows] = held = self._slots.take(slot)
            moving = np.flatnonzero(self.keys.take(held) != keys)
            rows, keys = rows[moving], keys[moving]
            slot = self._next_slot(slot[moving], next(steps))

    def find(self, wanted: Keys) -> NDArray[np.int64]:
        """The row of each, or -1."""
        if not len(self.keys):
            return np.full(len(wanted), EMPTY)
        slot = self._first_slot(wanted)
        found = self._slots.take(slot).astype(np.int64)
        rows = np.flatnonzero((found != EMPTY) & (self.keys.take(found) != wanted))
        slot, steps = slot[rows], count(1)
        while len(rows):
            slot = self._next_slot(slot, next(steps))
            found[rows] = held = self._slots.take(slot)
            moving = np.flatnonzero((held != EMPTY) & (self.keys.take(held) != wanted[rows]))
            rows, slot = rows[moving], slot[moving]
        return found

    def _first_slot(self, keys: Keys) -> NDArray[np.int64]:
        mixed = keys.astype(np.uint64)
        mixed *= MULTIPLIERS[0]
        mixed ^= mixed >> np.uint64(32)
        mixed *= MULTIPLIERS[1]
        mixed >>= np.uint64(64 - self._bits)
        return mixed.view(np.int64)

    def _next_slot(self, slot: NDArray[np.int64], step: int) -> NDArray[np.int64]:
        """Steps of 1, 2, 3 and so on reach every slot, and leave a crowded stretch soon."""
        return (slot + step) & (len(self._slots) - 1)
