"""When some graphs fall: on how many days, in which part of the week or month, and over time."""

from calendar import day_name
from dataclasses import dataclass

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints
from codetect_core.graphs.dataset import Dataset

MOST_BARS = 48
FEWEST_DAYS = 4  # that make a habit
HABITUAL_SHARE = 0.75


@dataclass(frozen=True, kw_only=True)
class Rhythm:
    days: int
    first: pd.Timestamp
    last: pd.Timestamp
    habit: str  # such as "on Fridays", if there is one
    habit_graphs: int
    bars: list[int]  # graphs per month, or per several, over the whole dataset's time
    months_per_bar: int


def rhythm_of(dataset: Dataset, graphs: Ints) -> Rhythm | None:
    """None if none of the graphs has a date."""
    dates = dataset.graphs["date"]
    per_day = pd.Series(dates.to_numpy("datetime64[D]")[graphs]).value_counts()
    if per_day.empty:
        return None
    days, counts = pd.DatetimeIndex(per_day.index), per_day.to_numpy()
    start, end = dates.min(), dates.max()

    def month(day: pd.Timestamp | pd.DatetimeIndex) -> Ints:
        return np.asarray(12 * (day.year - start.year) + day.month - start.month)

    months_per_bar = int(month(end)) // MOST_BARS + 1
    n_bars = int(month(end)) // months_per_bar + 1
    bars = np.bincount(month(days) // months_per_bar, counts, n_bars)
    habit, habit_graphs = _habit(days, counts)
    return Rhythm(
        days=len(days),
        first=days.min(),
        last=days.max(),
        habit=habit,
        habit_graphs=habit_graphs,
        bars=bars.astype(int).tolist(),
        months_per_bar=months_per_bar,
    )


def _habit(days: pd.DatetimeIndex, counts: Ints) -> tuple[str, int]:
    """The narrowest part of the calendar that holds most of the graphs, and how many it holds."""
    parts = {
        "on a month's last day": days.is_month_end,
        **{f"on day {day} of a month": days.day == day for day in range(1, 31)},
        "in a month's last 3 days": days.days_in_month - days.day < 3,
        **{f"on {name}s": days.day_of_week == i for i, name in enumerate(day_name)},
        "in a month's first 7 days": days.day <= 7,
        "in a month's last 7 days": days.days_in_month - days.day < 7,
        "at weekends": days.day_of_week >= 5,
    }
    for name, is_inside in parts.items():
        inside = int(counts[is_inside].sum())
        if is_inside.sum() >= FEWEST_DAYS and inside >= HABITUAL_SHARE * counts.sum():
            return name, inside
    return "", 0
