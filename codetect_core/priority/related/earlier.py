"""The search for an earlier row that fits, which copies, reversals and payments share."""

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask, numbered, sort_order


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
