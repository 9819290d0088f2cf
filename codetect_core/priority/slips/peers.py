"""The circles that a booking is judged in: its wording, two of its words, and the whole ledger."""

import numpy as np
import pandas as pd

from codetect_core.base.arrays import (
    Ints,
    Mask,
    first_rows,
    group_totals,
    is_run_start,
    offsets,
    owners,
    rows_of,
    sorted_codes,
    sums,
)
from codetect_core.priority.bookings import CENT
from codetect_core.priority.slips.circles import Circles, Legs, Lookup, Range
from codetect_core.priority.usual_bookings import Habits
from codetect_core.priority.wording import words_of

Counts = dict[tuple[str, str], Ints]  # by kind of circle and by measure
MEASURES = ["any", "like", "same"]  # of the amount
MOST_ZEROS = 5
EVERYWHERE = 0.9  # a word or wording in this share of the bookings says nothing
KNOWN_WORD = 3  # bookings, the one judged among them


def like_range(amount: Ints) -> tuple[Ints, Ints]:
    """From a half to twice as much, in whole cents."""
    return amount // (2 * CENT) * CENT, -(-2 * amount // CENT) * CENT


def zeros_of(amount: Ints) -> Ints:
    """How many zeros end the amount in cents."""
    return np.sum([amount % (CENT * 10**n) == 0 for n in range(1, MOST_ZEROS + 1)], axis=0)


class Peers:
    def __init__(self, habits: Habits) -> None:
        self.habits = habits
        self.legs = Legs(habits)
        self.amounts, place = np.unique(habits.booked["amount"], return_inverse=True)
        booked = habits.booked[["signature", "count"]].assign(place=place).astype(np.int32)
        wording = habits.booked["wording"].to_numpy()
        n_wordings = len(habits.wordings)

        count = booked["count"].to_numpy()
        self._recurring = np.append(self.amounts[sums(place, count, len(self.amounts)) > 1], 0)
        self._roundness = Lookup(booked["signature"].to_numpy(), zeros_of(self.amounts)[place])
        self._as_round = np.append(sums(self._roundness.of_row, count, len(self._roundness)), 0)

        # The circle of one amount only proposes corrections, which takes a rival signature.
        signature = booked["signature"].to_numpy()
        recurs = (
            group_totals(place, signature != signature[first_rows(place, len(place))[place]]) > 0
        )
        self.by_amount = Circles(place[recurs], booked[recurs], self.legs)
        self.everyone = Circles(np.zeros(len(booked), np.int64), booked, self.legs)
        uses = sums(wording, count, n_wordings)
        says_nothing = (
            np.asarray(habits.wordings == "") | (uses == 1) | (uses > EVERYWHERE * uses.sum())
        )
        is_worded = ~says_nothing[wording]
        by_wording = Circles(wording[is_worded], booked[is_worded], self.legs)
        by_word, rarest, most_telling = self._by_word(wording, booked, uses)

        # For each kind: its circles, and the one that each wording belongs to, or -1.
        self.kinds: dict[str, tuple[Circles, Ints]] = {
            "wording": (by_wording, np.where(says_nothing, -1, np.arange(n_wordings))),
            "rare_word": (by_word, rarest),
            "telling_word": (by_word, most_telling),
            "all": (self.everyone, np.zeros(n_wordings, np.int64)),
        }

    def _by_word(
        self, wording: Ints, booked: pd.DataFrame, uses: Ints
    ) -> tuple[Circles, Ints, Ints]:
        """The circles, and each wording's rarest known word and the one that says the most."""
        n_wordings = len(self.habits.wordings)
        holder, texts = words_of(self.habits.wordings)
        word, self.words = sorted_codes(texts)
        size = sums(word, uses[holder], len(self.words))
        is_known = (size[word] >= KNOWN_WORD) & (size[word] <= EVERYWHERE * uses.sum())
        holder, word = holder[is_known], word[is_known]

        pairs, starts = rows_of(offsets(np.bincount(holder, minlength=n_wordings)), wording)
        circle, members = word.astype(np.int32)[pairs], booked.take(owners(starts))
        del pairs, starts
        circles = Circles(circle, members.reset_index(drop=True), self.legs)
        # The share of a word's bookings that are booked alike, doubted where they are few.
        agreement = circles.commonest_counts()[word] / (size[word] + KNOWN_WORD)

        def best_word(merit: np.ndarray) -> Ints:
            order = np.lexsort((word, -merit, holder))
            firsts = order[is_run_start(holder[order])]
            best = np.full(n_wordings, -1)
            best[holder[firsts]] = word[firsts]
            return best

        return circles, best_word(-size[word]), best_word(agreement)

    def between(self, low: Ints, high: Ints) -> Range:
        return np.searchsorted(self.amounts, low), np.searchsorted(self.amounts, high, "right")

    def support(self, wording: Ints, signature: Ints, amount: Ints) -> Counts:
        ranges = [self.between(*like_range(amount)), self.between(amount, amount)]
        support: Counts = {}
        for kind, (circles, circle_of) in self.kinds.items():
            counts = circles.support(circle_of[wording], signature, ranges)
            support |= {(kind, name): own for name, own in zip(MEASURES, counts, strict=True)}
        return support

    def recurs(self, amount: Ints) -> Mask:
        return self._recurring[np.searchsorted(self._recurring[:-1], amount)] == amount

    def as_round(self, signature: Ints, amount: Ints) -> Ints:
        """The bookings with this signature whose amounts end in as many zeros."""
        return self._as_round[self._roundness.find(signature, zeros_of(amount))]

    def others(self, kind: str, wording: Ints) -> Ints:
        """How many other bookings are in the circle."""
        circles, circle_of = self.kinds[kind]
        return (circles.sizes[circle_of[wording]] - 1).clip(0)
