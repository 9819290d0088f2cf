"""Ties between two bookings: a copy, a reversal, a correction.

These and the schemes need the whole population at once, so they work on its *digest*, which has
one slim row for each booking, in the order of the entries' ids.
"""

import numpy as np
import pandas as pd

from codetect_core.base.arrays import (
    Ints,
    Mask,
    group_totals,
    hashed,
    highest,
    is_run_start,
    numbered,
    scrambled,
    sort_order,
)
from codetect_core.knowledge.classes import PROFIT_AND_LOSS
from codetect_core.priority.bookings import Bookings

UNDATED = -(10**6)
COPY_DAYS = 45
SOON = 14  # days
UNDO_DAYS = 92
COPY_WITNESSES = [
    "same_text",
    "same_words",
    "text_of_these_two",
    "all_of_these_two",
    "within_two_weeks",
    "accounts_seldom_repeat",
    "wording_seldom_repeats",
    "wording_seldom_copied",
]


def digest_of(bookings: Bookings, ids: pd.Series) -> pd.DataFrame:
    """`debit` and `credit` are the nodes of the largest leg on each side, or -1."""
    booking, node, amount = (bookings.legs[c].to_numpy() for c in ("booking", "node", "amount"))
    sides = {}
    for side, size in ("debit", amount), ("credit", -amount):
        largest, leg = highest(booking, size.astype(float), len(bookings))
        sides[side] = np.where(largest > 0, node[leg], -1).astype(np.int32)
        sides[f"{side}_amount"] = size[leg].clip(min=0)
    days = np.where(np.isnat(bookings.day), UNDATED, bookings.day.astype(np.int64))
    is_worded = np.asarray(bookings.wordings != "")
    columns = {
        "id": ids.array.take(bookings.entry),
        "day": days.astype(np.int32),
        "amount": bookings.amount,
        "is_pair": np.diff(bookings.leg_start) == 2,
        "signature": bookings.signature,
        "lines": bookings.hash_legs(swapped=False, with_amounts=True),
        "mirror": bookings.hash_legs(swapped=True, with_amounts=True),
        "wording": (hashed(bookings.wordings) * is_worded)[bookings.wording],
        "text": bookings.text,
    }
    return pd.DataFrame(columns | sides, copy=False)


def latest_before(
    offered: np.ndarray, asked: np.ndarray, day: Ints, within: int, *, may_offer: Mask | None = None
) -> Ints:
    """For each row, the latest earlier one that offers the key that it asks for, or -1.

    Rows of one day count as in their order.
    """
    offers = np.flatnonzero(pd.Series(offered).isin(asked) & (may_offer is None or may_offer))
    asks = np.flatnonzero(pd.Series(asked).isin(offered[offers]))
    row = np.append(asks, offers)
    key = numbered(np.append(asked[asks], offered[offers]))
    is_offer = np.arange(len(row)) >= len(asks)
    order = sort_order(key, day[row], row, is_offer)
    row, key, is_offer = row[order], key[order], is_offer[order]
    latest = np.maximum.accumulate(np.where(is_offer, np.arange(len(row)), -1))
    is_match = ~is_offer & (latest >= 0) & (key[latest] == key)
    is_match &= day[row] - day[row[latest]] <= within
    found = np.full(len(day), -1)
    found[row[is_match]] = row[latest[is_match]]
    return found


def find_ties(digest: pd.DataFrame, classes: np.ndarray) -> pd.DataFrame:
    """For each booking, what the other bookings did to it, and it to them."""
    reverses = find_reversals(digest)
    corrects = np.where(reverses >= 0, -1, find_corrections(digest, classes))
    undone_by = np.full(len(digest), -1)
    for earlier in corrects, reverses:
        later = np.flatnonzero(earlier >= 0)
        undone_by[earlier[later]] = later
    lines, distinct = pd.factorize(digest["lines"])
    with_lines = np.append(np.bincount(lines), 0)
    return find_copies(digest).assign(
        credit=digest["credit"],
        undoes=(reverses >= 0) | (corrects >= 0),
        mirrors=with_lines[distinct.get_indexer(digest["mirror"])].astype(np.int32),
        undone_by=_ids(digest, undone_by),
        undone_on=digest["day"].to_numpy()[undone_by],
        is_reversed=(undone_by >= 0) & (reverses[undone_by] == np.arange(len(digest))),
    )


def _ids(digest: pd.DataFrame, rows: Ints) -> pd.Series:
    return digest["id"].array.take(rows, allow_fill=True).fillna("")


def find_copies(digest: pd.DataFrame) -> pd.DataFrame:
    """Which bookings repeat an earlier entry's, with the witnesses on whether that is a slip."""
    day, lines, text = (digest[name].to_numpy() for name in ("day", "lines", "text"))
    everything = scrambled(lines, text)
    exact = latest_before(everything, everything, day, COPY_DAYS)
    original = np.where(exact >= 0, exact, latest_before(lines, lines, day, SOON))
    entry = np.cumsum(is_run_start(digest["id"].array))
    is_copy = (original >= 0) & (entry[original] != entry)
    days_later = np.where(day == UNDATED, -1, day - day[original])
    is_soon = is_copy & (days_later <= SOON)

    def seldom(group: Ints, happens: Mask) -> np.ndarray:
        """In bits, among the group's other bookings. Fares, dues and fees repeat by nature."""
        others = (group_totals(group) - 2).clip(0)
        return np.log2((others + 2) / (group_totals(group, happens) - happens + 1)).clip(max=8)

    def pair_alone(key: np.ndarray) -> np.ndarray:
        return 1 / (group_totals(numbered(key)) - 1).clip(1)

    accounts = numbered(digest["signature"].to_numpy())
    wording = numbered(accounts, digest["wording"].to_numpy())
    same_text = exact >= 0
    same_words = same_text & (text != hashed(pd.Index([""]))[0])
    witnesses = {
        "same_text": same_text,
        "same_words": same_words,
        "text_of_these_two": same_words * pair_alone(text),
        "all_of_these_two": same_text * pair_alone(everything),
        "within_two_weeks": np.where(day == UNDATED, 0.5, is_soon),
        "accounts_seldom_repeat": seldom(accounts, is_soon),
        "wording_seldom_repeats": seldom(wording, is_soon),
        "wording_seldom_copied": seldom(wording, is_soon & same_text),
    }
    return pd.DataFrame(witnesses, dtype=np.float32).assign(
        is_copy=is_copy,
        original=_ids(digest, np.where(is_copy, original, -1)),
        days_later=days_later,
    )


def find_reversals(digest: pd.DataFrame) -> Ints:
    """For each booking, the earlier one that it mirrors line by line, or -1."""
    day, lines, mirror = (digest[name].to_numpy() for name in ("day", "lines", "mirror"))
    undone = latest_before(lines, mirror, day, UNDO_DAYS, may_offer=day != UNDATED)
    undone = _first_only(np.where(lines == mirror, -1, undone), day)
    # In accrual, reversal, accrual, reversal, the second accrual does not undo a reversal.
    rows = np.flatnonzero(undone >= 0)
    for row in rows[np.argsort(day[rows], kind="stable")].tolist():
        if undone[undone[row]] >= 0:
            undone[row] = -1
    return undone


def find_corrections(digest: pd.DataFrame, classes: np.ndarray) -> Ints:
    """For each booking, the earlier one whose income or expense it moves elsewhere, or -1."""
    day, debit, credit = (digest[name].to_numpy() for name in ("day", "debit", "credit"))
    is_result = np.append(np.isin(classes, PROFIT_AND_LOSS), False)
    is_lasting = np.append(np.isin(classes, ["asset", "inventory", "equity"]), False)
    is_transfer = (is_result[debit] | is_result[credit]) & digest["is_pair"].to_numpy()
    is_transfer &= (is_result | is_lasting)[debit] & (is_result | is_lasting)[credit]
    debited = scrambled(debit, digest["debit_amount"].to_numpy())
    credited = scrambled(credit, digest["credit_amount"].to_numpy())
    may_offer = ~is_transfer & (day != UNDATED)
    moved = [
        latest_before(offered, asked * is_transfer, day, 366, may_offer=may_offer)
        for offered, asked in ((debited, credited), (credited, debited))
    ]
    return _first_only(np.where(moved[0] >= 0, *moved), day)


def _first_only(earlier: Ints, day: Ints) -> Ints:
    """A booking is undone once, by the first that could have."""
    rows = np.flatnonzero(earlier >= 0)
    rows = rows[sort_order(earlier[rows], day[rows])]
    earlier[rows[~is_run_start(earlier[rows])]] = -1
    return earlier
