"""What the kinds of slip share: the bookings, their peers, and the comparison of two readings.

The main witnesses set the support for a corrected booking against that for it as it stands,

    log2((support for the correction + 1/2) / (support as it stands + 1/2))

in each circle of other bookings. More of any witness means more likely wrong.
"""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask
from codetect_core.base.cores import in_threads
from codetect_core.priority.bookings import Bookings
from codetect_core.priority.slips.peers import Counts, Peers

Witnesses = dict[str, np.ndarray]
BOOKINGS_AT_ONCE = 20_000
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

    def take(self, rows: Ints | Mask) -> "Suspects":
        return replace(
            self,
            booking=self.booking[rows],
            at_stake=self.at_stake[rows],
            wrong=self.wrong[rows],
            right=self.right[rows],
            witnesses={name: own[rows] for name, own in self.witnesses.items()},
        )


class Checker:
    """Bookings in the terms of habits that count them too."""

    def __init__(
        self, bookings: Bookings, peers: Peers, catalog: pd.DataFrame, ties: pd.DataFrame
    ) -> None:
        self.bookings = bookings
        self.peers = peers
        self.ties = ties
        habits, accounts = peers.habits, peers.legs.accounts
        self.wording = habits.wordings.get_indexer(bookings.wordings)[bookings.wording]
        self.signature = habits.signatures.get_indexer(bookings.signature)
        swapped = bookings.hash_legs(swapped=True, with_amounts=False)
        self.mirror = habits.signatures.get_indexer(swapped)
        self.account_of_node = accounts.get_indexer(bookings.accounts)
        self.node_titles = catalog["title"].to_numpy()

        # An earlier period can hold accounts that this one lacks.
        known = catalog.drop_duplicates("name").set_index("name").reindex(accounts)
        self.titles = known["title"].fillna(accounts.to_series()).to_numpy()
        self.types = pd.factorize(known["label"])[0]

        # In the order of the circles' indexes, which makes their binary searches fast.
        order = np.lexsort((bookings.amount, self.signature))
        self.batches = np.split(order, range(BOOKINGS_AT_ONCE, len(order), BOOKINGS_AT_ONCE))
        self._standing: Counts = defaultdict(lambda: np.zeros(len(bookings), np.int32))
        for batch, support in zip(
            self.batches, in_threads(self.support, self.batches), strict=True
        ):
            for key, counts in support.items():
                self._standing[key][batch] = (counts - 1).clip(0)

    def support(
        self, booking: Ints, *, signature: Ints | None = None, amount: Ints | None = None
    ) -> Counts:
        """For these bookings with another signature or amount."""
        signature = self.signature[booking] if signature is None else signature
        amount = self.bookings.amount[booking] if amount is None else amount
        return self.peers.support(self.wording[booking], signature, amount)

    def standing(self, booking: Ints) -> Counts:
        """The support that the *other* bookings give to these as they stand."""
        return {key: counts[booking] for key, counts in self._standing.items()}

    def compare(self, booking: Ints, corrected: Counts) -> tuple[Witnesses, Mask]:
        """The witnesses on a correction, and whether any circle prefers it."""
        standing = self.standing(booking)
        witnesses = {}
        is_preferred = np.zeros(len(booking), bool)
        for (kind, measure), support in corrected.items():
            against = standing[kind, measure]
            is_preferred |= support > against
            witnesses[f"{kind}_{measure}"] = ratio(support, against)
            if measure != "same":
                witnesses[f"{kind}_{measure}_alone"] = alone(support, against)
            if measure == "like":
                others = self.peers.others(kind, self.wording[booking])
                witnesses[f"{kind}_agrees"] = support / (others + 1)
        return witnesses, is_preferred


def ratio(support: Ints, against: Ints) -> np.ndarray:
    return np.log2((support + 0.5) / (against + 0.5)).clip(-MOST_BITS, MOST_BITS)


def alone(support: Ints, against: Ints) -> np.ndarray:
    """1 for a booking that no other is like, ½ for one of two, and so on; 0 without support."""
    return (support > 0) / (1 + against)
