"""What happened next: which items were settled, by which entry, and which are still open."""

import numpy as np
import pandas as pd

from codetect_core.base.arrays import (
    Ints,
    Mask,
    group_totals,
    highest,
    is_run_start,
    numbered,
    scrambled,
    take_or_none,
)
from codetect_core.knowledge.events import kind_bits, kind_set
from codetect_core.priority.digest import UNDATED, Digest, ids_of
from codetect_core.priority.related.matching import UNMATCHED, Matching

CREDITED_FIRST = kind_set("payable advance_received staff other_liability")
# Shares of an account's items that are matched.
BEYOND_CHANCE = 0.3  # below it, equal amounts with no party to show for them mean nothing
MOSTLY = 0.5  # from it, the others are called open
NEARLY_ALL = 0.7  # from it, being open for long is odd
ENOUGH = 10  # matched items, to tell a share by
USUAL_DELAY = 0.9  # the share of an account's matches that come within its usual delay


class Settlement:
    """One value for each of the digest's items."""

    def __init__(self, digest: Digest, kinds: np.ndarray, reverses: Ints) -> None:
        """`reverses` has the booking that each booking mirrors, or -1."""
        self.digest = digest
        self.items = items = digest.items
        self.node, self.day, self.amount = (items[c].to_numpy() for c in ("node", "day", "amount"))
        self.is_bill = (self.amount < 0) == (kind_bits(kinds) & CREDITED_FIRST != 0)[self.node]
        self.is_marked = items["mark"].to_numpy() != 0

        matching = Matching(items, self.is_bill)
        self._pair_cancellations(matching, reverses)
        is_matched = matching.group != UNMATCHED
        share = group_totals(self.node, is_matched | self.is_marked) / group_totals(self.node)
        has_party = items["party"].to_numpy() != 0
        is_sure = matching.is_by_mark | has_party | (share >= BEYOND_CHANCE)
        self.is_settled = is_matched & is_sure
        self.partner, self.partners = self._partners(matching.group)
        is_enough = has_party | (group_totals(self.node, is_matched) >= ENOUGH)
        self.mostly_settles = (share >= MOSTLY) & is_enough

        days = digest.bookings["day"][digest.bookings["day"] != UNDATED]
        self.first_day, last_day = days.min(), days.max()
        usual_delay = self._usual_delay()
        # An early payment may be for the year before, and a marked line for the year after.
        is_early = ~self.is_bill & (self.day - self.first_day <= usual_delay)
        self.is_open = ~self.is_settled & self.mostly_settles & ~self.is_marked & ~is_early
        self.is_overdue = self.is_open & (share >= NEARLY_ALL) & (last_day - self.day > usual_delay)

    def _pair_cancellations(self, matching: Matching, reverses: Ints) -> None:
        """Of two like bills, a cancellation clears the one that it reverses, not the older."""
        booking, group = self.items["booking"].to_numpy(), matching.group
        reverses = take_or_none(reverses, booking)
        is_free = (booking >= 0) & ~matching.is_by_mark
        is_in_pair = (group != UNMATCHED) & (group_totals(group + 1) == 2)
        cancellations = np.flatnonzero(is_free & is_in_pair & (reverses >= 0))
        party = self.items["party"].to_numpy()
        reversed_items = {
            (booking[row], self.node[row], party[row], self.amount[row]): row
            for row in np.flatnonzero(is_free & np.isin(booking, reverses[cancellations]))
        }
        bills = np.flatnonzero(self.is_bill & np.isin(group, group[cancellations]))
        bill_of_group = dict(zip(group[bills], bills, strict=True))
        for row in cancellations[~self.is_bill[cancellations]]:
            meant = reversed_items.get(
                (reverses[row], self.node[row], party[row], -self.amount[row])
            )
            if meant is not None:
                taken = bill_of_group[group[row]]
                group[taken], group[meant] = group[meant], group[taken]
                bill_of_group[group[taken]] = taken

    def _partners(self, group: Ints) -> tuple[Ints, Ints]:
        """The latest item on the other side of each one's group or -1, and how many are there."""
        partner, partners = np.full(len(group), -1), np.zeros(len(group), np.int64)
        rows = np.flatnonzero(self.is_settled)
        half = 2 * numbered(group[rows]) + self.is_bill[rows]
        size = int(half.max(initial=0)) + 2
        _, latest = highest(half, self.day[rows].astype(float), size)
        other_half = np.where(self.is_bill[rows], half - 1, half + 1)
        partner[rows] = rows[latest[other_half]]
        partners[rows] = np.bincount(half, minlength=size)[other_half]
        return partner, partners

    def _usual_delay(self) -> np.ndarray:
        """In days, for each item's account."""
        rows = np.flatnonzero(self.is_settled & self.is_bill)
        delays = pd.Series(np.abs(self.day[self.partner[rows]] - self.day[rows]))
        usual = delays.groupby(self.node[rows]).quantile(USUAL_DELAY)
        return usual.reindex(self.node, fill_value=0).to_numpy()

    def open_items(self) -> pd.Series:
        """How many items wait for their opposite, by the hash of their node and amount."""
        rows = np.flatnonzero(~self.is_settled & self.mostly_settles)
        return pd.Series(scrambled(self.node[rows], self.amount[rows])).value_counts()

    def of_bookings(self) -> pd.DataFrame:
        """The witnesses on each booking, and the standing of its whole entry."""
        booking, size = self.items["booking"].to_numpy(), len(self.digest.bookings)
        is_elsewhere = (self.items["id"] != ids_of(self.items, self.partner)).to_numpy()
        is_settled = self.is_settled & is_elsewhere

        def largest(owner: Ints, among: Mask) -> Ints:
            rows = np.flatnonzero(among & (booking >= 0))
            _, row = highest(owner[rows], np.abs(self.amount[rows]).astype(float), size)
            return take_or_none(rows, row)

        is_open = largest(booking, self.is_open) >= 0
        cleared = largest(booking, is_settled | self.is_marked)
        entry = np.cumsum(is_run_start(self.digest.bookings["id"].array)) - 1
        entry_of_item = take_or_none(entry, booking)
        settled = largest(entry_of_item, is_settled)[entry]
        still_open = largest(entry_of_item, self.is_open)[entry]
        partner = take_or_none(self.partner, settled)
        columns = {
            "is_settled": (cleared >= 0) & ~is_open,
            "is_marked": (largest(booking, self.is_marked) >= 0) & ~is_open,
            "settled_node": take_or_none(self.node, cleared),
            "is_overdue": largest(booking, self.is_overdue) >= 0,
            "settled_with": ids_of(self.items, partner),
            "settled_on": take_or_none(self.day, partner),
            "settled_with_more": take_or_none(self.partners, settled) > 1,
            "is_bill": take_or_none(self.is_bill, settled) == 1,
            "open_node": take_or_none(self.node, still_open),
            "open_amount": np.abs(take_or_none(self.amount, still_open)),
        }
        return pd.DataFrame(columns, copy=False)
