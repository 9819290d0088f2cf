"""Each entry's own part of what its case has at stake."""

import numpy as np
import pandas as pd

from codetect_core.base.arrays import rows_of
from codetect_core.graphs.dataset import Dataset
from codetect_core.knowledge.classes import account_classes
from codetect_core.priority.schemes import capitalising, revenue

DEBIT, CREDIT = 1, -1
# Where a scheme's money lands. Revenue is misstated by the sale, and not again by its return.
LANDS_ON = {capitalising.CONCERN: ("asset", DEBIT), revenue.CONCERN: ("income", CREDIT)}


def case_shares(dataset: Dataset, verdicts: pd.DataFrame, case: str) -> pd.Series:
    """Indexed by graph. They add up to the case's amount, so a sum that moves on counts once."""
    members = verdicts[verdicts["case"] == case]
    unit = 10**dataset.decimals
    amounts = (dataset.graphs["amount"][members.index] * unit).round()
    weights = _landed(dataset, members)
    if not weights.any():
        weights = amounts
    # Rounding the running total loses no cent.
    total = round(members["at_stake"].iat[0] * unit)
    running = (weights.cumsum() / weights.sum() * total).round()
    shares = running - running.shift(fill_value=0)
    # After a run on a cluster, some of the members may not be held.
    return shares.clip(upper=weights) / unit


def _landed(dataset: Dataset, members: pd.DataFrame) -> pd.Series:
    concern = members["concern"].iat[0]
    if concern not in LANDS_ON:
        return pd.Series(0, members.index)
    account_class, side = LANDS_ON[concern]
    lines = dataset.lines.take(rows_of(dataset.line_start, members.index.to_numpy())[0])
    is_on_class = account_classes(dataset.database.catalog)[lines["node"]] == account_class
    landed = np.where(is_on_class, lines["amount"] * side, 0).clip(min=0)
    return pd.Series(landed).groupby(lines["graph"].to_numpy()).sum()
