"""One account's debits and credits over the whole ledger."""

import numpy as np
import pandas as pd

from codetect_core.base.arrays import sums
from codetect_core.graphs.dataset import Dataset


def account_activity(dataset: Dataset, account: str) -> pd.DataFrame:
    """A row per entry and side: `graph`, `date` and `amount`, with debits positive."""
    is_account = (dataset.database.catalog["name"] == account).to_numpy()
    is_own = is_account[dataset.lines["node"].to_numpy()]
    graph, amount = (dataset.lines[column].to_numpy()[is_own] for column in ("graph", "amount"))
    sides = np.stack(
        [sums(graph, side, len(dataset)) for side in (amount.clip(0), amount.clip(None, 0))]
    )
    entry, side = np.nonzero(sides.T)
    return pd.DataFrame(
        {
            "graph": entry,
            "date": dataset.graphs["date"].to_numpy()[entry],
            "amount": sides[side, entry] / 10**dataset.decimals,
        }
    )


def by_month(activity: pd.DataFrame) -> pd.DataFrame:
    """The `debits` and `credits` of each month that has any. Credits are negative."""
    amount = activity["amount"]
    sides = pd.DataFrame({"debits": amount.clip(lower=0), "credits": amount.clip(upper=0)})
    return sides.groupby(activity["date"].to_numpy("datetime64[M]")).sum()
