"""Rows pass between workers as files in a shared folder, so a lost worker loses none of them."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from codetect_core.base.arrays import Ints, offsets, sort_order
from codetect_core.base.documents import replacing


def deal(frame: pd.DataFrame, group: Ints, n_groups: int, file: Path) -> Ints:
    """Write a batch of rows for each group, and return their sizes."""
    counts = np.bincount(group, minlength=n_groups)
    order, starts = sort_order(group), offsets(counts)
    table = pa.Table.from_pandas(frame, preserve_index=False).combine_chunks()
    whole = table.to_batches()[0] if len(table) else pa.RecordBatch.from_pylist([], table.schema)
    options = pa.ipc.IpcWriteOptions(compression="lz4")
    with (
        replacing(file) as draft,
        pa.ipc.new_file(str(draft), whole.schema, options=options) as out,
    ):
        for i in range(n_groups):
            out.write_batch(whole.take(order[starts[i] : starts[i + 1]]))
    return counts


def collect(files: Iterable[Path], group: int) -> pd.DataFrame:
    """One group's rows from every file, in the order of the files."""
    batches = []
    for file in files:
        with pa.OSFile(str(file)) as stream:
            batches.append(pa.ipc.open_file(stream).get_batch(group))
    return pa.Table.from_batches(batches).combine_chunks().to_pandas()
