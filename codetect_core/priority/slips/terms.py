"""The legs, amounts and words of a ledger's habits, as numbers."""

import numpy as np

from codetect_core.base.arrays import Ints, offsets, owners, rows_of, sorted_codes
from codetect_core.base.key_table import KeyTable
from codetect_core.priority.slips.circles import Legs
from codetect_core.priority.usual_bookings import Habits
from codetect_core.priority.wording import words_of


class Terms:
    """What the circles and the prediction both speak in."""

    def __init__(self, habits: Habits) -> None:
        self.habits = habits
        self.legs = Legs(habits)
        self.amounts, place = np.unique(habits.booked["amount"], return_inverse=True)
        self.place_of_amount = KeyTable.of_distinct(self.amounts).find
        self.place = place.astype(np.int32)  # of each booked amount among the distinct ones
        holder, texts = words_of(habits.wordings)
        word, self.words = sorted_codes(texts)
        self.word = word.astype(np.int32)  # those of one wording after those of the other
        self.word_start = offsets(np.bincount(holder, minlength=len(habits.wordings)))

    def words_in(self, wording: Ints) -> tuple[Ints, Ints]:
        """For each word of these wordings: the wording's position, and the word."""
        places, starts = rows_of(self.word_start, wording)
        return owners(starts), self.word[places]
