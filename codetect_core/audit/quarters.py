"""The quarters of a financial year."""

from datetime import date, timedelta

import numpy as np


def quarter_ends(days: np.ndarray, year_end: date) -> np.ndarray:
    """For each day, the last day of its quarter.

    >>> days = np.array(["2024-03-31", "2024-04-01", "2024-04-06"], "datetime64[D]")
    >>> quarter_ends(days, date(2025, 2, 28)).astype(str).tolist()
    ['2024-05-31', '2024-05-31', '2024-05-31']
    >>> quarter_ends(days, date(2025, 4, 5)).astype(str).tolist()
    ['2024-04-05', '2024-04-05', '2024-07-05']
    """
    is_month_end = year_end == date.max or (year_end + timedelta(1)).day == 1
    day_of_month = 31 if is_month_end else year_end.day

    def end_in(months: np.ndarray) -> np.ndarray:
        last_day = (months + 1).astype("datetime64[D]") - 1
        return np.minimum(months.astype("datetime64[D]") + day_of_month - 1, last_day)

    months = days.astype("datetime64[M]")
    months = months + (np.datetime64(year_end, "M") - months).astype(np.int64) % 3
    return np.where(end_in(months) >= days, end_in(months), end_in(months + 3))
