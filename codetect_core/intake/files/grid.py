"""A rectangle of text cells: what every kind of file is read to."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

import pyarrow as pa
import pyarrow.compute as pc

from codetect_core.base import limits
from codetect_core.base.arrays import Ints

TEXT = pa.large_string()


@dataclass(frozen=True, eq=False)
class Grid:
    name: str
    columns: list[pa.ChunkedArray]  # trimmed, and never null
    header: list[str] | None = None  # where the format keeps the names apart from the rows
    widths: Ints | None = None  # fields per row, in a text file whose rows differ
    notes: list[str] = field(default_factory=list)


def text_column(*chunks: pa.Array) -> pa.ChunkedArray:
    column = pa.chunked_array(chunks, TEXT)
    return pc.utf8_trim_whitespace(column.fill_null("") if column.null_count else column)


def columns_of(name: str, rows: Sequence[Sequence[str]]) -> list[pa.ChunkedArray]:
    limits.check_table(name, len(rows), max(map(len, rows), default=0))
    return [text_column(pa.array(cells, TEXT)) for cells in zip_longest(*rows, fillvalue="")]
