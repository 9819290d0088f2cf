"""CSV that a spreadsheet opens without running anything in it."""

import io

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from codetect_core.analysis import DECIMALS

FORMULA_START = r"^([=+\-@\t\r])"


def to_csv(frame: pd.DataFrame, amount_decimals: int = 2) -> bytes:
    """Scores get four decimals. Text that could pass for a formula gets a leading apostrophe."""
    columns = {}
    for name, column in frame.items():
        values = pa.array(column, from_pandas=True)
        if pa.types.is_dictionary(values.type):
            values = values.cast(pa.large_string())
        if pa.types.is_floating(values.type):
            places = amount_decimals if name in ("amount", "debit", "credit") else DECIMALS
            values = values.cast(pa.decimal128(30, places))
        elif pa.types.is_timestamp(values.type):
            values = values.cast(pa.date32(), safe=False)
        elif pa.types.is_large_string(values.type) or pa.types.is_string(values.type):
            first = pc.utf8_slice_codeunits(values, 0, 1)
            if pc.any(pc.match_substring_regex(pc.unique(first), FORMULA_START)).as_py():
                values = pc.replace_substring_regex(values, FORMULA_START, r"'\1")
        columns[str(name)] = values
    out = io.BytesIO()
    csv.write_csv(pa.table(columns), out, csv.WriteOptions(quoting_header="none"))
    return out.getvalue()
