"""The circles that a booking is judged in: its wording, two of its words, its party, and all."""

from functools import partial
from operator import call
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from codetect_core.base.arrays import (
    Ints,
    Mask,
    first_rows,
    group_totals,
    highest,
    offsets,
    owners,
    rows_of,
    sums,
)
from codetect_core.base.cores import in_threads
from codetect_core.base.key_table import KeyTable
from codetect_core.intake.tables.amounts import CENT
from codetect_core.priority.slips.circles import Circles, Lookup, Range
from codetect_core.priority.slips.terms import Terms
from codetect_core.priority.usual_bookings import Habits

if TYPE_CHECKING:
    from codetect_core.priority.slips.prediction import Predictor

Counts = dict[tuple[str, str], Ints]  # by kind of circle and by measure
MEASURES = ["any", "like", "same"]  # of the amount
MOST_ZEROS = 5
EVERYWHERE = 0.9  # a word, wording, party or journal in this share of the bookings says nothing
KNOWN_WORD = 3  # bookings, the one judged among them


def like_range(amount: Ints) -> tuple[Ints, Ints]:
    """From a half to twice as much, in whole cents."""
    return amount // (2 * CENT) * CENT, -(-2 * amount // CENT) * CENT


def zeros_of(amount: Ints) -> Ints:
    """How many zeros end the amount in cents."""
    return np.sum([amount % (CENT * 10**n) == 0 for n in range(1, MOST_ZEROS + 1)], axis=0)


def predictor_of(terms: Terms) -> "Predictor":
    # Imported here, since SciPy takes a quarter of a second to load and only priority needs it.
    from codetect_core.priority.slips.prediction import Predictor

    return Predictor(terms)


class Peers:
    @classmethod
    def of(cls, habits: Habits) -> "Peers":
        terms = Terms(habits)
        return cls(terms, predictor_of(terms))

    def __init__(self, terms: Terms, predictor: "Predictor") -> None:
        self.terms, self.predictor = terms, predictor
        self.habits, self.legs, self.amounts = terms.habits, terms.legs, terms.amounts
        booked = self._booked(slice(None))
        drawings = [
            partial(self._by_word, booked),
            partial(self._by_text, "wording", self.habits.wordings, booked),
            partial(self._by_text, "party", self.habits.parties, booked),
            partial(self._by_text, "journal", self.habits.journals, booked),
            partial(Circles, np.zeros(len(booked), np.int8), booked, self.legs),
        ]
        drawn = in_threads(call, drawings)
        self.by_word, by_wording, by_party, self.by_journal, self.everyone = drawn
        self.kinds = {
            "wording": by_wording,
            "rare_word": self.by_word,
            "telling_word": self.by_word,
            "party": by_party,
            "all": self.everyone,
        }

        signature, count = booked["signature"].to_numpy(), booked["count"].to_numpy()
        recurring = self.amounts[sums(terms.place, count, len(self.amounts)) > 1]
        self._recurring = KeyTable.of_distinct(recurring)
        self._roundness = Lookup(signature, zeros_of(self.amounts)[terms.place])
        self._as_round = np.append(sums(self._roundness.of_row, count, len(self._roundness)), 0)
        del self._roundness.of_row

    def _booked(self, rows: Ints | slice) -> pd.DataFrame:
        """These rows of the habits, as `Circles` takes them."""
        booked = self.habits.booked[["signature", "count"]].iloc[rows]
        return booked.assign(place=self.terms.place[rows]).astype(np.int32)

    def by_amount(self, places: Ints) -> Circles:
        """The circles of these amounts alone, since only reasons ask for them.

        Such a circle only speaks for another account, which takes a rival signature.
        """
        is_asked = np.bincount(places, minlength=len(self.amounts)) > 0
        booked = self._booked(np.flatnonzero(is_asked[self.terms.place]))
        place, signature = booked["place"].to_numpy(), booked["signature"].to_numpy()
        differs = signature != signature[first_rows(place, len(self.amounts))[place]]
        has_rival = group_totals(place, differs) > 0
        return Circles(place[has_rival], booked[has_rival], self.legs)

    def _by_text(self, column: str, texts: pd.Index, booked: pd.DataFrame) -> Circles:
        """A text that says nothing has an empty circle."""
        text = self.habits.booked[column].to_numpy()
        uses = sums(text, booked["count"].to_numpy(), len(texts))
        says_something = np.asarray(texts != "") & (uses > 1) & (uses <= EVERYWHERE * uses.sum())
        rows = says_something[text]
        return Circles(text[rows], booked[rows], self.legs)

    def _by_word(self, booked: pd.DataFrame) -> Circles:
        """This also finds each wording's rarest known word, and the one that says the most."""
        holder, word = owners(self.terms.word_start), self.terms.word
        n_wordings, wording = len(self.habits.wordings), self.habits.booked["wording"].to_numpy()
        uses = sums(wording, booked["count"].to_numpy(), n_wordings)
        size = sums(word, uses[holder], len(self.terms.words))
        self.has_new_word = np.bincount(holder[size[word] == 1], minlength=n_wordings) > 0
        is_known = (size[word] >= KNOWN_WORD) & (size[word] <= EVERYWHERE * uses.sum())
        holder, word = holder[is_known], word[is_known]

        pairs, starts = rows_of(offsets(np.bincount(holder, minlength=n_wordings)), wording)
        circle = word[pairs]
        del pairs
        members = {name: np.repeat(booked[name].to_numpy(), np.diff(starts)) for name in booked}
        circles = Circles(circle, pd.DataFrame(members, copy=False), self.legs)
        # The share of a word's bookings that are booked alike, doubted where they are few.
        agreement = circles.commonest_counts()[word] / (size[word] + KNOWN_WORD)

        def best_word(merit: np.ndarray) -> Ints:
            """Ties go by the alphabet."""
            top, _ = highest(holder, merit.astype(float), n_wordings)
            is_top = merit == top[holder]
            negated, _ = highest(holder[is_top], -word[is_top].astype(float), n_wordings)
            return np.where(np.isfinite(negated), -negated, -1).astype(np.int32)

        self._rarest, self._most_telling = best_word(-size[word]), best_word(agreement)
        return circles

    def circles_of(self, wording: Ints, party: Ints) -> dict[str, Ints]:
        """For each of the `kinds`, the circle that each booking belongs to, or -1."""
        return {
            "wording": wording,
            "rare_word": self._rarest[wording],
            "telling_word": self._most_telling[wording],
            "party": party,
            "all": np.zeros(len(wording), np.int8),
        }

    def between(self, low: Ints, high: Ints) -> Range:
        return np.searchsorted(self.amounts, low), np.searchsorted(self.amounts, high, "right")

    def _exactly(self, amount: Ints) -> Range:
        """As `between` the amount and itself. The range is empty where no booking has it."""
        place = self.terms.place_of_amount(amount)
        return place.clip(0), place + 1

    def support(self, circle: dict[str, Ints], signature: Ints, amount: Ints) -> Counts:
        ranges = [self.between(*like_range(amount)), self._exactly(amount)]
        support: Counts = {}
        for kind, circles in self.kinds.items():
            counts = circles.support(circle[kind], signature, ranges)
            support |= {(kind, name): own for name, own in zip(MEASURES, counts, strict=True)}
        return support

    def recurs(self, amount: Ints) -> Mask:
        return self._recurring.find(amount) >= 0

    def with_amount(self, signature: Ints, amount: Ints) -> Ints:
        """The bookings with this signature and amount, in the whole ledger."""
        whole_ledger = np.zeros(len(amount), np.int8)
        return self.everyone.support(whole_ledger, signature, [self._exactly(amount)])[1]

    def as_round(self, signature: Ints, amount: Ints) -> Ints:
        """The bookings with this signature whose amounts end in as many zeros."""
        return self._as_round[self._roundness.find(signature, zeros_of(amount))]
