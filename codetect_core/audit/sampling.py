"""Samples that anyone can draw again from the same entries and seed."""

import hashlib
import random
from typing import NamedTuple

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Floats, Ints


class MonetaryUnitSample(NamedTuple):
    positions: Ints
    interval: float
    start: float


def random_sample(ids: pd.Series, size: int, seed: int) -> Ints:
    """Positions in `ids`. Each id draws its own lot, so the sample barely moves if others leave."""
    key = hashlib.sha256(str(seed).encode()).hexdigest()[:16]
    lots = pd.util.hash_array(ids.to_numpy(object), hash_key=key, categorize=False)
    return np.sort(np.argsort(lots, kind="stable")[:size])


def monetary_unit_sample(amounts: Floats, size: int, seed: int) -> MonetaryUnitSample:
    """The entries that hold every n-th unit of money, from a random start.

    An entry above the interval is always drawn, and only once, so there may be fewer than `size`.
    """
    running = np.cumsum(amounts)
    if not len(running) or not running[-1]:
        return MonetaryUnitSample(np.zeros(0, np.int64), 0, 0)
    interval = float(running[-1]) / size
    start = interval * (1 - random.Random(seed).random())
    units_so_far = np.floor((running - start) / interval + 1).clip(0, size)
    positions = np.flatnonzero(np.diff(units_so_far, prepend=0))
    return MonetaryUnitSample(positions, interval, start)
