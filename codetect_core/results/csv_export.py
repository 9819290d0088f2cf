"""CSV that a spreadsheet opens without running anything in it."""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from codetect_core.base.cores import in_threads
from codetect_core.intake.files.grid import TEXT
from codetect_core.results.analysis import DECIMALS

FORMULA_START = r"^([=+\-@\t\r])"
MONEY = {"amount", "debit", "credit", "difference", "at_stake", "misstated"}
MONEY |= {"opening", "debits", "credits", "movement", "closing"}
MONEY |= {"opening_as_stated", "closing_as_stated", "debits_left_out", "credits_left_out"}


def to_csv(frame: pd.DataFrame, amount_decimals: int = 2) -> bytes:
    """Scores get four decimals. Text that could pass for a formula gets a leading apostrophe."""
    return b"".join(csv_chunks([frame], amount_decimals))


def csv_chunks(frames: Iterable[pd.DataFrame], amount_decimals: int = 2) -> Iterator[bytes]:
    """One table from several frames, without ever holding all of it."""
    for i, (header, rows) in enumerate(in_threads(partial(_spelled, amount_decimals), frames)):
        if not i:
            yield header
        yield rows


def _spelled(amount_decimals: int, frame: pd.DataFrame) -> tuple[bytes, bytes]:
    """A frame's header and its rows."""
    header = (",".join(frame.columns) + "\n").encode()
    if not len(frame):
        return header, b""
    places = [amount_decimals if name in MONEY else DECIMALS for name in frame]
    columns = [_cells(frame[name], n) for name, n in zip(frame, places, strict=True)]
    rows = _joined(_joined(*columns, separator=","), pa.scalar("", TEXT), separator="\n")
    _, ends, data = rows.buffers()
    return header, data[: int(np.frombuffer(ends, np.int64)[len(rows)])].to_pybytes()


def _joined(*parts: pa.Array | pa.Scalar, separator: str) -> pa.Array:
    return pc.binary_join_element_wise(*parts, pa.scalar(separator, TEXT), null_handling="replace")


def _cells(column: pd.Series, places: int) -> pa.Array:
    """Scores and reasons repeat, so each distinct value is spelled once."""
    values = pa.array(column, from_pandas=True)
    values = values.combine_chunks() if isinstance(values, pa.ChunkedArray) else values
    if pa.types.is_integer(values.type):
        return values.cast(TEXT)
    encoded = values.dictionary_encode()
    values = encoded.dictionary
    if pa.types.is_floating(values.type):
        values = values.cast(pa.decimal128(30, places))
    elif pa.types.is_timestamp(values.type):
        values = values.cast(pa.date32(), safe=False)
    else:
        values = pc.replace_substring_regex(values.cast(TEXT), FORMULA_START, r"'\1")
        # A spreadsheet set to semicolons or tabs would split unquoted text there.
        awkward = pc.match_substring_regex(values, '[",;\t\r\n]')
        quote = pa.scalar('"', TEXT)
        quoted = _joined(quote, pc.replace_substring(values, '"', '""'), quote, separator="")
        values = pc.if_else(awkward, quoted, values)
    return values.cast(TEXT).take(encoded.indices)
