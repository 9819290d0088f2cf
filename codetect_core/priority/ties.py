"""What relating the population has added to a partition's bookings, without the digest."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints
from codetect_core.priority.related.copies import COPY_WITNESSES

OF_EVERY_BOOKING = [
    *("credit", "is_settled", "is_marked", "settled_node", "is_overdue"),
    *("is_copy", "undoes_surely", "is_one_off", "event_is_common"),
]
OF_A_COPY = [*COPY_WITNESSES, "original", "days_later", "innocent_repeat"]
OF_A_RULE = [
    *("paid_before", "paid_bill", "paid_again", "overpaid", "overpaid_node"),
    *("has_early_payments", "place_by_rule"),
]
OF_A_STANDING = [
    *("settled_with", "settled_on", "settled_with_more", "is_bill", "open_node", "open_amount"),
]


class Ties(NamedTuple):
    """Each table is indexed by booking. All but the first hold only the few that they are about."""

    every: pd.DataFrame
    copies: pd.DataFrame
    ruled_out: pd.DataFrame  # paid twice, overpaid or senseless
    undoing: pd.DataFrame
    undone: pd.DataFrame
    standings: pd.DataFrame  # of an entry that is settled or open
    in_cases: pd.DataFrame

    @classmethod
    def of(cls, bookings: pd.DataFrame) -> "Ties":
        def among(chosen: pd.Series, columns: list[str]) -> pd.DataFrame:
            return bookings[columns][chosen]

        is_ruled_out = (bookings["place_by_rule"] > 0) | (bookings["paid_again"] > 0)
        has_standing = (bookings["settled_with"] != "") | (bookings["open_node"] >= 0)
        return cls(
            every=bookings[OF_EVERY_BOOKING].copy(),
            copies=among(bookings["is_copy"], OF_A_COPY),
            ruled_out=among(is_ruled_out, OF_A_RULE),
            undoing=among(bookings["undoes"] != "", ["undoes", "reverses"]),
            undone=among(bookings["undone_by"] != "", ["undone_by", "undone_on", "is_reversed"]),
            standings=among(has_standing, OF_A_STANDING),
            in_cases=among(bookings["case"] >= 0, ["case", "leads_case"]),
        )


def rows_about(table: pd.DataFrame, booking: Ints) -> pd.DataFrame:
    """The table must have them all. Unlike `loc`, this builds no index that threads would share."""
    return table.take(np.searchsorted(table.index.to_numpy(), booking))
