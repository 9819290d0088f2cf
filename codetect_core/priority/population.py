"""What priority gathers before it judges: from each partition, then from the whole population."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, group_totals
from codetect_core.graphs.database import concatenate
from codetect_core.graphs.dataset import Dataset
from codetect_core.intake.ledger.books import lines_to_graphs
from codetect_core.knowledge.classes import account_classes
from codetect_core.mdl.census import take_census
from codetect_core.priority.bookings import Bookings, find_bookings
from codetect_core.priority.materiality import NOT_GIVEN, Materiality
from codetect_core.priority.opening_closing import Overrule, find_apart
from codetect_core.priority.related_entries import UNDATED, digest_of, find_ties
from codetect_core.priority.schemes.cases import find_cases
from codetect_core.priority.usual_bookings import Habits, add_habits
from codetect_core.surprise.elements import Elements

PETTY_SHARE = 0.06


@dataclass(frozen=True, eq=False)
class Survey:
    """One partition of whole entries. A single process has one."""

    dataset: Dataset
    apart: Ints
    bookings: Bookings

    @classmethod
    def of(cls, dataset: Dataset, first_day: pd.Timestamp, overrule: Overrule) -> "Survey":
        apart = find_apart(dataset, first_day, overrule)
        return cls(dataset, apart, find_bookings(dataset, judged=apart == 0))

    @cached_property
    def elements(self) -> Elements:
        """Of one graph per booking, as a bundle's own graph is always a surprise."""
        database, entry = self.dataset.database, self.bookings.entry
        is_bundled = group_totals(entry) > 1
        bundled = np.flatnonzero(is_bundled)
        rows = np.flatnonzero(np.append(is_bundled, False)[self.bookings.of_line])
        lines = self.dataset.lines[["node", "amount"]].take(rows)
        lines["graph"] = np.searchsorted(bundled, self.bookings.of_line[rows])
        parts = lines_to_graphs(lines.sort_values("graph"), database.catalog, len(bundled))
        graph = np.where(is_bundled, len(database) + np.cumsum(is_bundled) - 1, entry)
        return Elements(take_census(concatenate([database, parts]).take(graph)), is_ledger=True)

    def habits(self) -> Habits:
        return Habits.of(self.bookings, self.elements.tally(by_name=True))

    def digest(self) -> pd.DataFrame:
        return digest_of(self.bookings, self.dataset.graphs["id"])


@dataclass(frozen=True, eq=False)
class Relations:
    """What only the whole population can tell."""

    ties: pd.DataFrame  # a row per booking: see `find_ties`, with `case` and `leads_case`
    cases: pd.DataFrame  # concern, reason, at_stake, bits
    typical: float  # the median amount
    petty: float  # below this lie the smallest amounts
    materiality: Materiality
    notes: list[str]  # what could not be checked


def relate(
    digest: pd.DataFrame, catalog: pd.DataFrame, materiality: Materiality = NOT_GIVEN
) -> Relations:
    classes = account_classes(catalog)
    cases = find_cases(digest, classes, catalog["title"].to_numpy(), materiality)
    case_of_booking = np.full(len(digest), -1, np.int32)
    leads_case = np.zeros(len(digest), bool)
    amount = digest["amount"].to_numpy()
    for number, case in enumerate(cases):
        case_of_booking[case.rows] = number
        leads_case[case.rows[amount[case.rows].argmax()]] = True
    described = [(case.concern, case.reason, case.at_stake, case.bits) for case in cases]
    return Relations(
        ties=find_ties(digest, classes).assign(case=case_of_booking, leads_case=leads_case),
        cases=pd.DataFrame(described, columns=["concern", "reason", "at_stake", "bits"]),
        typical=float(np.median(amount)) if len(amount) else 1.0,
        petty=float(np.quantile(amount, PETTY_SHARE)) if len(amount) else 0.0,
        materiality=materiality,
        notes=_unchecked(digest, classes),
    )


def _unchecked(digest: pd.DataFrame, classes: np.ndarray) -> list[str]:
    notes = []
    if (digest["wording"] == 0).mean() > 0.5:
        notes.append(
            "Most entries have no wording, so they were compared by accounts and amounts alone. "
            "A wrong account among accounts of one kind can hardly be seen that way."
        )
    if (digest["day"] == UNDATED).mean() > 0.5:
        notes.append(
            "Most entries have no date, so they were not checked for schemes or later reversals, "
            "and their duplicates could not be told from bookings that recur."
        )
    elif not {"income", "expense"} <= set(classes):
        notes.append(
            "The account types do not show both income and expenses, so the checks for reversed "
            "revenue, expenses moved to assets and closing entries could not all run."
        )
    elif "asset" not in classes and "inventory" not in classes:
        notes.append("No account is typed as an asset that expenses could have been moved to.")
    return notes


def with_earlier(own: Habits, earlier: Habits | None) -> Habits:
    """A saved model's period counts beside this one, unless it is this one."""
    if earlier is None:
        return own
    if earlier.holds(own):
        return earlier
    # Counted twice, every slip would have a twin that speaks for it.
    return own if earlier.repeats(own) else add_habits([earlier, own])
