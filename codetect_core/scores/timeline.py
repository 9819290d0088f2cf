"""Scores over time."""

import io

import numpy as np
import pandas as pd

from codetect_core.analysis import Analysis
from codetect_core.errors import InputError
from codetect_core.files.sources import Source

PERIODS = {"Day": "D", "Week": "W", "Month": "M"}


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


def read_events(source: Source) -> list[list[str]]:
    """ISO dates and texts, from a table with a date column and a text column."""
    try:
        frame = pd.read_csv(io.BytesIO(source.data), dtype="str", keep_default_na=False)
        return sorted(map(list, zip(frame["date"], frame["event"], strict=True)))
    except (ValueError, KeyError) as error:
        raise InputError(f"{source.name}: expected the columns date and event.") from error


def event_frame(events: list[list[str]]) -> pd.DataFrame:
    return pd.DataFrame(events, columns=["date", "event"]).astype({"date": "datetime64[s]"})
