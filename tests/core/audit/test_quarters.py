from datetime import date

import numpy as np
import pandas as pd
import pytest

from codetect_core.audit.quarters import quarter_ends


@pytest.mark.parametrize("year_end", ["2024-12-31", "2024-02-29", "2023-04-05", "2024-05-30"])
def test_against_a_list_of_all_quarter_ends(year_end):
    end = pd.Timestamp(year_end)
    ends = [end + pd.DateOffset(months=3 * n) for n in range(-12, 16)]
    if end.is_month_end:
        ends = [own + pd.offsets.MonthEnd(0) for own in ends]
    days = pd.date_range("2023-01-01", "2025-12-31")
    expected = [min(own for own in ends if own >= day) for day in days]
    found = quarter_ends(days.to_numpy("datetime64[D]"), date.fromisoformat(year_end))
    assert np.array_equal(found, np.array(expected, "datetime64[D]"))
