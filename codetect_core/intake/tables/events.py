"""A list of dated events for the timeline."""

import numpy as np
import pandas as pd

from codetect_core.base.errors import InputError
from codetect_core.intake.files.formats import read_grids
from codetect_core.intake.files.sources import Source
from codetect_core.intake.tables.contents import share_of_dates
from codetect_core.intake.tables.dates import read_dates
from codetect_core.intake.tables.header import to_table

MAX_EVENTS = 200


def read_events(source: Source) -> list[list[str]]:
    """ISO dates and texts, from a table with a date column and a text column."""
    table = to_table(read_grids(source)[0])
    if not 0 < len(table) <= MAX_EVENTS or table.cells.shape[1] < 2:
        raise InputError(f"{source.name}: expected a date and a text in 1 to {MAX_EVENTS} rows.")
    dated = max(table.cells, key=lambda name: share_of_dates(table.cells[name]))
    worded = max(table.cells.drop(columns=dated), key=lambda n: table.cells[n].str.len().sum())
    days = read_dates(table, {"date": [dated]}, "")[0]["date"]
    if np.isnat(days).any():
        row = int(np.isnat(days).argmax())
        raise InputError(f"{table.place(row)}: {table.cells[dated][row]!r} is not a date.")
    return sorted(
        map(list, zip(np.datetime_as_string(days, "D").tolist(), table.cells[worded], strict=True))
    )


def event_frame(events: list[list[str]]) -> pd.DataFrame:
    return pd.DataFrame(events, columns=["date", "event"]).astype({"date": "datetime64[s]"})
