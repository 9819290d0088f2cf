"""Scores over time."""

import numpy as np
import pandas as pd

from codetect_core.base.remembering import remembered
from codetect_core.results.analysis import Analysis
from codetect_core.results.ranking import order_by

PERIODS = {"Day": "D", "Week": "W", "Month": "M"}


def opening_score(analysis: Analysis) -> str:
    """Size makes a long code: in a ledger that is the opening balances, in a log a busy day."""
    return analysis.scores[0] if analysis.dataset.is_ledger else "code_length"


@remembered
def scores_by_period(analysis: Analysis, score: str, period: str) -> pd.DataFrame:
    """Per period with any graph: its first and last day, count, and highest, mean and total."""
    dated = pd.DataFrame(
        {
            "day": analysis.dataset.graphs["date"].to_numpy("datetime64[D]"),
            "score": analysis.per_graph(score),
        }
    )
    days = dated.groupby("day")["score"].agg(["size", "max", "sum"])
    periods = days.groupby(days.index.to_period(PERIODS[period]))
    totals = periods.agg({"size": "sum", "max": "max", "sum": "sum"})
    return pd.DataFrame(
        {
            "start": totals.index.start_time,
            "end": totals.index.end_time.normalize(),
            "graphs": totals["size"].to_numpy(),
            "highest": totals["max"].to_numpy(),
            "mean": np.divide(totals["sum"], totals["size"]).to_numpy(),
            "total": totals["sum"].to_numpy(),
        }
    )


def highest_peak(analysis: Analysis, score: str, period: str, measure: str) -> int:
    """Its position in `scores_by_period`. Equal highest scores go as they do in the ranking."""
    periods = scores_by_period(analysis, score, period)
    if measure != "highest":
        return int(periods[measure].argmax())
    days = analysis.dataset.graphs["date"].to_numpy("datetime64[D]")[order_by(analysis, score)]
    first_ranked = days[~np.isnat(days)][0]
    return int(np.searchsorted(periods["end"].to_numpy("datetime64[D]"), first_ranked))
