import numpy as np
import pandas as pd
import pytest

from codetect_core import read
from codetect_core.priority.bookings import find_bookings


@pytest.mark.parametrize(
    ("lines", "bookings", "detours"),
    [
        ("A5 B-2 C-3", [0, 0, 0], ""),
        ("A5 B-5 C7 D-3 E-4", [0, 0, 1, 1, 1], ""),
        ("A5x C7y B-5x D-7y", [0, 1, 0, 1], ""),
        ("A1 A2 A3 A4 A5 B-1 B-2 B-3 B-4 B-5", [0, 1, 2, 3, 4] * 2, ""),
        ("A5 W-5 W5 B-5", [0] * 4, "W"),
        ("A1 B-1 A2 B-2 A3 B-3 A4 B-4 W4 W-4", [0, 0, 1, 1, 2, 2, 3, 3, 3, 3], "W"),
        ("A5 C0 B-5", [0, -1, 0], ""),
        ("A5 A-5 B7 B-7", [0] * 4, ""),
    ],
)
def test_an_entry_falls_into_bookings(lines, bookings, detours):
    rows = [("1", x[0], int(x[1:].rstrip("xy")), x[-1] * x[-1].isalpha()) for x in lines.split()]
    frame = pd.DataFrame(rows, columns=["entry_id", "account", "amount", "description"])
    dataset = read(frame, columns={"entry": "entry_id"})
    found = find_bookings(dataset, np.array([True]))
    assert found.of_line.tolist() == bookings
    assert "".join(found.accounts.take(found.detours["node"])) == detours
