"""Names that the auditor gave and the ledger lacks, so that a typo does not pass for no match."""

from collections.abc import Sequence

import pandas as pd

from codetect_core.graphs.dataset import Dataset


def absent(dataset: Dataset, **wanted: Sequence[str]) -> str:
    """A remark, or "". The keywords are columns of the catalog or of the lines."""
    lacking = []
    for column, names in wanted.items():
        if names:
            table = dataset.lines if column in dataset.lines else dataset.database.catalog
            present = set(table.get(column, pd.Series()).unique())
            lacking += [f"“{name}”" for name in names if name not in present]
    where = "the head" if dataset.intake.population else "this data"
    return f" NOT IN {where.upper()}: {', '.join(lacking)}." if lacking else ""
