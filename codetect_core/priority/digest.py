"""What one place must see of the whole population, to relate its entries to each other.

A *digest* has one slim row for each booking, and one for each *item*: a line that a later one may
settle. Both are in the order of the entries' ids. Texts stand as hashes, with 0 for none.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Hashes, Ints, hashed, highest, offsets, sorted_codes
from codetect_core.graphs.dataset import Dataset
from codetect_core.intake.tables.amounts import UNIT
from codetect_core.knowledge.events import kind_bits, kind_set
from codetect_core.priority.bookings import Bookings, coded, first_given, kinds_of
from codetect_core.priority.events import Events

UNDATED = -(10**6)
# As clerks add it when the software refuses a number that it has seen.
SUFFIX = r"(?i)(?:[-/._ ]?(?:bis|dup|copy)|[-/._ ]\w{1,2}|[a-z])$"
OPEN_ITEMS = kind_set(
    "receivable payable advance_paid advance_received suspense transfer staff "
    "other_asset other_liability"
)


@dataclass(frozen=True, eq=False)
class Digest:
    bookings: pd.DataFrame
    items: pd.DataFrame  # `booking` is a row of the other, or -1 in an entry that is listed apart

    @classmethod
    def of(cls, dataset: Dataset, bookings: Bookings, events: Events) -> "Digest":
        reference, references = coded(dataset.lines, "reference", np.arange(len(dataset.lines)))
        hashes = _hashes(references)
        in_booking = bookings.of_line >= 0
        own = first_given(bookings.of_line[in_booking], reference[in_booking], len(bookings))
        rows = _booking_rows(bookings, dataset.graphs["id"]).assign(
            reference=hashes[own],
            reference_stem=_hashes(references.str.replace(SUFFIX, "", regex=True))[own],
            event=events.ordinary,
            senseless=events.senseless,
        )
        return cls(rows, _item_rows(dataset, bookings, hashes[reference]))


def join_digests(parts: Sequence[Digest]) -> tuple[Digest, Ints]:
    """The digest of all the partitions, and the partition that each of its bookings is from."""
    sizes = [len(part.bookings) for part in parts]
    bookings, order = _by_id([part.bookings for part in parts])
    new_row = np.append(np.argsort(order), -1)
    moved = []
    for part, first in zip(parts, offsets(np.array(sizes)), strict=False):
        own = part.items["booking"].to_numpy()
        moved.append(part.items.assign(booking=new_row[np.where(own < 0, -1, own + first)]))
    items, _ = _by_id(moved)
    return Digest(bookings, items), np.repeat(np.arange(len(parts)), sizes)[order]


def _by_id(tables: list[pd.DataFrame]) -> tuple[pd.DataFrame, Ints]:
    table = pd.concat(tables, ignore_index=True)
    order = np.argsort(sorted_codes(table["id"])[0], kind="stable")
    return table.take(order).reset_index(drop=True), order


def ids_of(table: pd.DataFrame, rows: Ints) -> pd.Series:
    """The entry of each of these rows, or "" for the row -1."""
    return table["id"].array.take(rows, allow_fill=True).fillna("")


def _hashes(texts: pd.Index) -> Hashes:
    return hashed(texts) * np.asarray(texts != "")


def _day_numbers(days: np.ndarray) -> Ints:
    return np.where(np.isnat(days), UNDATED, days.astype(np.int64)).astype(np.int32)


def _booking_rows(bookings: Bookings, ids: pd.Series) -> pd.DataFrame:
    """`debit` and `credit` are the nodes of the largest leg on each side, or -1."""
    booking, node, amount = (bookings.legs[c].to_numpy() for c in ("booking", "node", "amount"))
    sides = {}
    for side, size in ("debit", amount), ("credit", -amount):
        largest, leg = highest(booking, size.astype(float), len(bookings))
        sides[side] = np.where(largest > 0, node[leg], -1).astype(np.int32)
        sides[f"{side}_amount"] = size[leg].clip(min=0)
    columns = {
        "id": ids.array.take(bookings.entry),
        "day": _day_numbers(bookings.day),
        "amount": bookings.amount,
        "is_pair": np.diff(bookings.leg_start) == 2,
        "signature": bookings.signature,
        "lines": bookings.hash_legs(swapped=False, with_amounts=True),
        "mirror": bookings.hash_legs(swapped=True, with_amounts=True),
        "wording": _hashes(bookings.wordings)[bookings.wording],
        "text": bookings.text,
        "party": _hashes(bookings.parties)[bookings.party],
    }
    return pd.DataFrame(columns | sides, copy=False)


def _item_rows(dataset: Dataset, bookings: Bookings, reference: Hashes) -> pd.DataFrame:
    """Lines with a clearing mark, and those on accounts that may hold open items."""
    lines, kinds = dataset.lines, kinds_of(dataset)
    may_hold = (kind_bits(kinds) & OPEN_ITEMS != 0) | (kinds == "")
    node, amount = lines["node"].to_numpy(), lines["amount"].to_numpy()
    mark, marks = coded(lines, "match", np.arange(len(lines)))
    rows = np.flatnonzero((may_hold[node] | (mark > 0)) & (amount != 0))
    entry, booking = lines["graph"].to_numpy()[rows], bookings.of_line[rows]
    party, parties = coded(lines, "party", rows)
    party = np.where(party > 0, party, np.append(bookings.party, 0)[booking])
    dated = lines["date"].take(rows) if "date" in lines else dataset.graphs["date"].take(entry)
    columns = {
        "id": dataset.graphs["id"].array.take(entry),
        "booking": booking,
        "day": _day_numbers(dated.to_numpy("datetime64[D]")),
        "node": node[rows],
        "amount": amount[rows] * (UNIT // 10**dataset.decimals),
        "party": _hashes(parties)[party],
        "reference": reference[rows],
        "mark": _hashes(marks)[mark[rows]],
    }
    return pd.DataFrame(columns, copy=False)
