"""All that is known of a leg, as the columns of a sparse matrix.

A booking gives its words, party, journal, amount and the amount's size. Its signature gives each
leg the other legs, one by one and as a whole.
"""

import numpy as np
import pandas as pd
from scipy import sparse

from codetect_core.base.arrays import Ints, owners, rows_of
from codetect_core.priority.slips.circles import Legs
from codetect_core.priority.usual_bookings import Habits

SIZES = 64  # powers of two
FEW_LEGS = 8  # in a larger booking, one other leg says little


class Clues:
    def __init__(
        self, habits: Habits, legs: Legs, amounts: Ints, word_start: Ints, word: Ints
    ) -> None:
        """`amounts` are the distinct ones. `word_start` has each wording's offset in `word`."""
        self._habits, self._amounts = habits, pd.Index(amounts)
        self._words = _marked(word_start, word, int(word.max(initial=0)) + 1)
        self.of_legs = sparse.hstack([_other_legs(legs), _one_each(legs.rest)], format="csr")

    def of_bookings(self, booked: pd.DataFrame) -> sparse.csr_array:
        """`booked` has the columns of `Habits.booked`."""
        amount = booked["amount"].to_numpy()
        _, size = np.frexp(amount.astype(float))
        blocks = [
            self._words[booked["wording"].to_numpy()],
            _named(booked["party"].to_numpy(), self._habits.parties),
            _named(booked["journal"].to_numpy(), self._habits.journals),
            _one_each(self._amounts.get_indexer(amount), len(self._amounts)),
            _one_each(size, SIZES + 1),
        ]
        return sparse.hstack(blocks, format="csr")


def _marked(starts: Ints, columns: Ints, width: int) -> sparse.csr_array:
    """Ones in these columns. `starts` are the offsets of the rows."""
    indexes = columns.astype(np.int32), starts.astype(np.int32)
    return sparse.csr_array((np.ones(len(columns)), *indexes), shape=(len(starts) - 1, width))


def _one_each(codes: Ints, width: int | None = None) -> sparse.csr_array:
    return _marked(np.arange(len(codes) + 1), codes, width or int(codes.max(initial=0)) + 1)


def _named(codes: Ints, names: pd.Index) -> sparse.csr_array:
    is_named = np.asarray(names != "")[codes]
    return _marked(np.append(0, np.cumsum(is_named)), codes[is_named], len(names))


def _other_legs(legs: Legs) -> sparse.csr_array:
    few = np.flatnonzero(np.diff(legs.start)[legs.signature] <= FEW_LEGS)
    other, starts = rows_of(legs.start, legs.signature[few])
    leg = few[owners(starts)]
    leg, other = leg[leg != other], other[leg != other]
    starts = np.searchsorted(leg, np.arange(len(legs.signature) + 1))
    return _marked(starts, legs.code[other], 2 * len(legs.accounts))
