"""What the samples say about the entries that they were drawn from, and how large one should be.

Samples can overlap, so they are evaluated together: an error stands for itself divided by its
entry's chance of being drawn by any of them. In one monetary-unit sample, that is its taint times
the interval, or the error as it is for an entry above the interval.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from codetect_core.audit.confidence import sample_size, stringer_bound
from codetect_core.audit.criteria import SAMPLES, Criterion
from codetect_core.audit.review import Review
from codetect_core.audit.selection import apply_criteria, matching
from codetect_core.base.arrays import Floats, Mask
from codetect_core.base.errors import InputError


@dataclass(frozen=True, eq=False, kw_only=True)
class Samples:
    """All the samples of a review. The arrays have a value for each entry of the ledger."""

    criteria: list[Criterion]
    drawn: Mask
    population: Mask  # what any of them could have drawn
    chance: Floats  # of being drawn
    interval: float  # the most money that one draw stands for; 0 if nothing was left undrawn

    @property
    def confidence(self) -> float:
        return max(own.confidence for own in self.criteria)

    def projected(self, errors: pd.Series) -> float:
        """`errors` has the amounts misstated in drawn entries, indexed by graph."""
        return float((errors / self.chance[errors.index]).sum())

    def upper_limit(self, errors: pd.Series) -> float:
        chance, amounts = self.chance[errors.index], errors.to_numpy()
        is_certain = chance == 1
        projections = amounts[~is_certain] / chance[~is_certain]
        bound = stringer_bound(projections, self.interval, self.confidence)
        return bound + float(amounts[is_certain].sum())


def samples_of(review: Review) -> Samples | None:
    """None if no sample drew anything."""
    amounts = _amounts(review)
    by_name = {own.name: own for own in review.criteria if own.take in SAMPLES}
    choices = [own for own in review.choices if own.name in by_name and own.selected.any()]
    if not choices:
        return None
    drawn, population = np.zeros((2, len(amounts)), bool)
    chance, draws_per_unit = np.zeros((2, len(amounts)))
    for choice in choices:
        criterion, among = by_name[choice.name], choice.matched
        if criterion.take == "random":
            draws = int(choice.selected.sum())
            own_chance = np.full(len(amounts), draws / among.sum())
        else:
            draws = criterion.size
            own_chance = np.minimum(1, amounts / (amounts[among].sum() / draws))
        # What an earlier sample drew would otherwise have been open to this one.
        is_open = among | (drawn & matching(review.analysis, criterion, review.flags)[0])
        is_certain = is_open & (own_chance == 1)
        chance[is_open] += (1 - chance[is_open]) * own_chance[is_open]
        chance[is_certain] = 1
        money = amounts[among].sum()
        draws_per_unit[is_open] += draws / money if money else 0
        drawn |= choice.selected
        population |= among

    undrawn = population & ~drawn & (amounts > 0)
    if undrawn.any():
        interval = float(1 / draws_per_unit[undrawn].min())
    else:  # all the money was tested, so there is nothing to project to
        interval, chance[drawn] = 0.0, 1
    criteria = [by_name[own.name] for own in choices]
    return Samples(
        criteria=criteria, drawn=drawn, population=population, chance=chance, interval=interval
    )


class Plan(NamedTuple):
    size: int
    basis: str  # a sentence

    def added_to(self, rationale: str) -> str:
        """The criterion may outlive these figures, as in next year's audit."""
        return f"{rationale} When it was first planned: {self.basis}"


def plan_sample(review: Review, sample: Criterion, expected_error: float) -> Plan:
    """For a sample that would be added to the review's criteria. Its own size is ignored."""
    materiality = review.engagement.materiality
    if not materiality:
        raise InputError("A sample's size is proposed from materiality (--materiality).")
    criteria = (*(own for own in review.criteria if own.name != sample.name), sample)
    among = apply_criteria(review.analysis, review.rule, criteria, review.engagement)[-1].matched
    money = float(_amounts(review)[among].sum())
    size = sample_size(
        population=money,
        tolerable=materiality,
        expected=expected_error,
        confidence=sample.confidence,
    )
    if sample.take == "random":  # by money, the size only sets the interval
        size = min(size, max(1, int(among.sum())))
    text = review.currency.text
    basis = (
        f"A size of {size:,} follows from {text(money)} to draw on, materiality of "
        f"{text(materiality)}, an expected error of {text(expected_error)} and "
        f"{sample.confidence:g}% confidence."
    )
    return Plan(size, basis)


def _amounts(review: Review) -> Floats:
    amounts: Floats = np.nan_to_num(review.analysis.dataset.graphs["amount"].to_numpy(float))
    return amounts
