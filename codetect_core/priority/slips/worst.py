"""Each booking's slips, weighed: their odds together, and the likeliest of them."""

from functools import partial

import numpy as np

from codetect_core.base.arrays import Ints, highest
from codetect_core.base.cores import in_threads
from codetect_core.base.progress import Progress
from codetect_core.priority.slips.checker import Checker, Suspects
from codetect_core.priority.slips.kinds import SLIPS, suspects_among
from codetect_core.priority.slips.scales import Weights, weigh

# In bits. A rule is told before a guess, and a correction unless rarity alone is much stronger.
TOLD_FIRST = {"paid_twice": 20, "overpaid": 20, "senseless": 20, "unusual": -3}
NEVER_TOLD = 1000  # bits
STAGE = "Judging each entry"


class Worst:
    def __init__(self, size: int) -> None:
        self.odds = np.zeros(size)
        self.innocent_odds = np.zeros(size)  # of those that look like ordinary business
        self.slip = np.zeros(size, np.int8)  # a position in SLIPS
        self.at_stake, self.wrong, self.right = np.zeros((3, size), np.int64)

    def suspects(self, slip: str, booking: Ints) -> Suspects:
        return Suspects(
            slip=slip,
            booking=booking,
            at_stake=self.at_stake[booking],
            wrong=self.wrong[booking],
            right=self.right[booking],
            witnesses={},
            is_innocent=np.zeros(len(booking), bool),
        )


def worst_slips(checker: Checker, weights: Weights, progress: Progress) -> Worst:
    """A batch at a time, to bound the memory."""
    size, batches = len(checker.bookings), checker.batches()
    worst, done = Worst(size), 0
    progress(STAGE, done, size)
    parts = in_threads(partial(_of_batch, checker, weights), batches)
    for batch, part in zip(batches, parts, strict=True):
        for name, values in vars(part).items():
            getattr(worst, name)[batch] = values
        done += len(batch)
        progress(STAGE, done, size)
    return worst


def _of_batch(checker: Checker, weights: Weights, batch: Ints) -> Worst:
    checker = checker.about(batch)
    worst, best_merit = Worst(len(batch)), np.full(len(batch), -np.inf)
    for suspects in suspects_among(checker, batch):
        place, bits = checker.rows_in_batch(suspects.booking), weigh(suspects, weights)
        odds = np.exp2(bits)
        np.add.at(worst.odds, place, odds * ~suspects.is_innocent)
        np.add.at(worst.innocent_odds, place, odds * suspects.is_innocent)
        bits -= NEVER_TOLD * suspects.is_innocent
        bits += TOLD_FIRST.get(suspects.slip, 0)
        merit, row = highest(place, bits, len(batch))
        better = np.flatnonzero(merit > best_merit)
        best_merit[better] = merit[better]
        worst.slip[better] = list(SLIPS).index(suspects.slip)
        for name in "at_stake", "wrong", "right":
            getattr(worst, name)[better] = getattr(suspects, name)[row[better]]
    return worst
