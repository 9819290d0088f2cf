"""What the kinds of slip share: the bookings, their peers, and the comparison of two readings.

The main witnesses set the support for a corrected booking against that for it as it stands,

    log2((support for the correction + 1/2) / (support as it stands + 1/2))

in each circle of other bookings. More of any witness means more likely wrong, so one that speaks
for a booking is named for its absence, and is -1 or 0: `not_settled`, `no_new_word`.
"""

from copy import copy
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pandas as pd

from codetect_core.base.arrays import (
    Floats,
    Ints,
    Mask,
    group_totals,
    in_batches,
    owners,
    rows_of,
    scrambled,
    sort_order,
)
from codetect_core.base.key_table import KeyTable
from codetect_core.knowledge.events import CHOICES, kind_bits
from codetect_core.priority.bookings import kinds_of
from codetect_core.priority.facts import Facts
from codetect_core.priority.slips.account_words import AccountWords
from codetect_core.priority.slips.peers import MEASURES, Counts, Peers
from codetect_core.surprise.parts import Parts

Witnesses = dict[str, np.ndarray]
BOOKINGS_AT_ONCE = 60_000
WORDED_ALIKE = ["wording", "rare_word", "party"]  # kinds of circle
# For a circle to make a case, so many must speak for it, and outnumber those against so many times:
# more, where those are more than a few, since they are then a habit too.
FEWEST, FEWEST_OF_ALL = 3, 8
OUTNUMBERS, OUTNUMBERS_A_HABIT, A_FEW = 3, 10, 4
MOST_BITS = 8  # so that the counts of a huge ledger weigh no more than those of a large one


@dataclass(frozen=True, eq=False, kw_only=True)
class Suspects:
    """One row for each correction proposed. What `wrong` and `right` hold depends on the slip."""

    slip: str
    booking: Ints
    at_stake: Ints
    wrong: Ints
    right: Ints
    witnesses: Witnesses
    is_innocent: Mask  # ordinary business looks the same, or no circle makes the case

    def take(self, rows: Ints | Mask) -> "Suspects":
        return replace(
            self,
            booking=self.booking[rows],
            at_stake=self.at_stake[rows],
            wrong=self.wrong[rows],
            right=self.right[rows],
            witnesses={name: own[rows] for name, own in self.witnesses.items()},
            is_innocent=self.is_innocent[rows],
        )


class Checker:
    """Bookings in the terms of habits that count them too."""

    def __init__(self, facts: Facts, peers: Peers) -> None:
        survey, relations, bookings = facts.survey, facts.relations, facts.bookings
        self.bookings, self.events, self.ties = bookings, facts.events, facts.ties
        self.money, self.node_titles, self.says = facts.money, facts.node_titles, survey.says
        self.is_event, self.is_bundled = facts.is_event, facts.is_bundled
        self.is_correction = facts.is_correction
        self.is_settled = facts.ties.every["is_settled"].to_numpy()
        self.undoes, self.is_undone = np.zeros((2, len(bookings)), bool)
        self.undoes[facts.ties.undoing.index] = self.is_undone[facts.ties.undone.index] = True
        self.peers = peers
        self._open_keys = KeyTable.of_distinct(relations.open_items.index.to_numpy())
        self._open_counts = np.append(relations.open_items.to_numpy(), 0)
        habits, accounts = peers.habits, peers.legs.accounts
        self.booked = habits.rows_of(bookings)
        self.signature, wording = (self.booked[c].to_numpy() for c in ("signature", "wording"))
        circle = peers.circles_of(wording, self.booked["party"].to_numpy())
        self.has_new_word = peers.has_new_word[wording]
        alike = (peers.kinds[kind].others(circle[kind]) for kind in WORDED_ALIKE)
        self.is_worded_like_none = np.equal(sum(alike), 0)
        swapped = bookings.hash_legs(swapped=True, with_amounts=False)
        self.mirror = habits.signatures.get_indexer(swapped).astype(np.int32)

        self._pattern = survey.elements.census.pattern_of_graph
        self._surprise = Parts(survey.elements, habits.tally).all()

        catalog = survey.dataset.database.catalog
        self.account_of_node = accounts.get_indexer(bookings.accounts)
        self.node_kinds = kind_bits(kinds_of(survey.dataset))
        # An earlier period can hold accounts that this one lacks.
        known = catalog.assign(node=np.arange(len(catalog))).drop_duplicates("name")
        known = known.set_index("name").reindex(accounts)
        self.node_of_account = known["node"].fillna(-1).to_numpy(np.int64)
        self.titles = known["title"].fillna(accounts.to_series()).to_numpy()
        self._account_words = AccountWords(peers.terms, self.titles)
        self.types = pd.factorize(known["label"])[0]
        self.novelty = self._novelty()
        self._measures = list(product(peers.kinds, MEASURES))
        # Of one batch: see `about`.
        self._row_in_batch = self._as_booked = np.zeros(0, np.int32)
        self._circle: dict[str, Ints] = {}

    def batches(self) -> list[Ints]:
        """All the bookings, in the order of the circles' indexes, which makes searches fast."""
        order = sort_order(self.signature, self.bookings.amount)
        return in_batches(order, BOOKINGS_AT_ONCE)

    def about(self, batch: Ints) -> "Checker":
        """A copy that knows the circles and the support of these bookings, to be asked of them."""
        checker = copy(self)
        beyond = len(batch)  # so that asking about any other booking fails
        checker._row_in_batch = np.full(len(self.bookings), beyond, np.int32)
        checker._row_in_batch[batch] = np.arange(len(batch))
        texts = (self.booked[name].to_numpy()[batch] for name in ("wording", "party"))
        checker._circle = self.peers.circles_of(*texts)
        support = checker.support(batch)
        # A booking's counts lie side by side, since they are always fetched together.
        checker._as_booked = (np.column_stack([support[key] for key in self._measures]) - 1).clip(0)
        return checker

    def rows_in_batch(self, booking: Ints) -> Ints:
        return self._row_in_batch[booking].astype(np.int64)

    def surprise(self, booking: Ints) -> dict[str, Floats]:
        """In bits, by part."""
        pattern = self._pattern[booking]
        return {name: own.bits[pattern] for name, own in self._surprise.items() if name != "volume"}

    def _novelty(self) -> np.ndarray:
        """For each account, in bits: how seldom a leg of its type is on an account used once.

        Some books open an account for every purchase.
        """
        account = np.arange(len(self.types))
        uses = self.peers.everyone.with_account(0 * account, account)
        of_type = self.types + 1  # -1 is none
        legs, used_once = group_totals(of_type, uses), group_totals(of_type, uses == 1)
        return np.log2((1 + legs) / (1 + used_once)).clip(max=MOST_BITS)

    def support(
        self, booking: Ints, *, signature: Ints | None = None, amount: Ints | None = None
    ) -> Counts:
        """For these bookings with another signature or amount."""
        signature = self.signature[booking] if signature is None else signature
        amount = self.bookings.amount[booking] if amount is None else amount
        return self.peers.support(self.circles_of(booking), signature, amount)

    def circles_of(self, booking: Ints) -> dict[str, Ints]:
        row = self.rows_in_batch(booking)
        return {kind: circle[row] for kind, circle in self._circle.items()}

    def others(self, kind: str, booking: Ints) -> Ints:
        """How many other bookings are in its circle of this kind."""
        return self.peers.kinds[kind].others(self._circle[kind][self.rows_in_batch(booking)])

    def names_account(self, booking: Ints, account: Ints) -> Mask:
        return self._account_words.names(self.booked["wording"].to_numpy()[booking], account)

    def is_choice(self, node: Ints, usual_node: Ints) -> Mask:
        """Whether the one may stand in the other's place by choice, as another bank does."""
        kinds = np.append(self.node_kinds, 0)
        booked, usual = kinds[node], kinds[usual_node]
        return np.any([(booked & a != 0) & (usual & b != 0) for a, b in CHOICES], axis=0)

    def open_items(self, node: Ints, amount: Ints) -> Ints:
        """How many items of this amount are open on this node."""
        return self._open_counts[self._open_keys.find(scrambled(node, amount))]

    def legs_of(self, booking: Ints) -> tuple[Ints, Ints, Ints]:
        """For each leg of these bookings: the booking's position, the node and the amount."""
        leg, starts = rows_of(self.bookings.leg_start, booking)
        legs = self.bookings.legs
        return owners(starts), legs["node"].to_numpy()[leg], legs["amount"].to_numpy()[leg]

    def as_booked(self, booking: Ints) -> Counts:
        """The support that the *other* bookings give to these as they stand."""
        counts = self._as_booked.take(self.rows_in_batch(booking), axis=0)
        return dict(zip(self._measures, counts.T, strict=True))

    def compare(self, booking: Ints, corrected: Counts) -> tuple[Witnesses, Mask]:
        """The witnesses on a correction, and whether any circle prefers it."""
        as_booked = self.as_booked(booking)
        witnesses = {}
        is_preferred = np.zeros(len(booking), bool)
        for (kind, measure), support in corrected.items():
            against = as_booked[kind, measure]
            is_preferred |= support > against
            witnesses[f"{kind}_{measure}"] = ratio(support, against)
            if measure != "same":
                witnesses[f"{kind}_{measure}_alone"] = alone(support, against)
            if measure == "like":
                witnesses[f"{kind}_agrees"] = support / (self.others(kind, booking) + 1)
        return witnesses, is_preferred


def ratio(support: Ints, against: Ints) -> np.ndarray:
    return np.log2((support + 0.5) / (against + 0.5)).clip(-MOST_BITS, MOST_BITS)


def alone(support: Ints, against: Ints) -> np.ndarray:
    """1 for a booking that no other is like, ½ for one of two, and so on; 0 without support."""
    return (support > 0) / (1 + against)


def makes_case(support: Ints, against: Ints, fewest: int = FEWEST) -> Mask:
    """Whether a reader who counts them would agree."""
    times = np.where(against > A_FEW, OUTNUMBERS_A_HABIT, OUTNUMBERS)
    return (support >= fewest) & (support >= times * against)


def cases_made(corrected: Counts, as_booked: Counts) -> dict[tuple[str, str], Mask]:
    """Bookings that share nothing but their accounts must be more."""
    cases = {}
    for (kind, measure), support in corrected.items():
        fewest = FEWEST_OF_ALL if kind == "all" and measure != "same" else FEWEST
        cases[kind, measure] = makes_case(support, as_booked[kind, measure], fewest)
    return cases
