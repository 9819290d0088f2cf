"""The auditor's own measure of what matters, on which priority leans where it is given."""

from dataclasses import dataclass
from math import isfinite

import numpy as np

from codetect_core.base.arrays import Floats
from codetect_core.base.errors import InputError
from codetect_core.intake.tables.amounts import UNIT

LEAN = 0.5  # points for each doubling
MOST_LEAN = 3
TRIVIAL = 6  # what a trivial amount loses besides


@dataclass(frozen=True)
class Materiality:
    overall: float | None = None
    trivial: float | None = None

    def __post_init__(self) -> None:
        given = [amount for amount in (self.overall, self.trivial) if amount is not None]
        if not all(isfinite(amount) and amount > 0 for amount in given):
            raise InputError("Materiality and the trivial amount must be above zero.")
        if given != sorted(given, reverse=True):
            raise InputError("The trivial amount must not be above materiality.")

    def points(self, at_stake: Floats) -> Floats:
        """What priority gains or loses. `at_stake` is in the units of bookings."""
        amount, points = at_stake.clip(1) / UNIT, np.zeros_like(at_stake)
        if self.overall:
            points += (LEAN * np.log2(amount / self.overall)).clip(-MOST_LEAN, MOST_LEAN)
        if self.trivial:
            points -= TRIVIAL * (amount < self.trivial)
        return points


NOT_GIVEN = Materiality()
