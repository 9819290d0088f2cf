"""Clean ledger and edge tables to a dataset."""

import hashlib
import io
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from codetect_core.dataset import Dataset, Intake, place
from codetect_core.errors import InputError
from codetect_core.files.sources import Source
from codetect_core.graphs import enron
from codetect_core.graphs.edges import edge_dataset
from codetect_core.ledger.books import ledger_dataset
from codetect_core.progress import Progress, silent
from codetect_core.tables.amounts import MAX_DECIMALS, NumberColumn, fewest_decimals


def read_sources(sources: Sequence[Source], progress: Progress = silent) -> Dataset:
    if {source.name for source in sources} == set(enron.COLUMNS):
        dataset = edge_dataset(enron.enron_edges(dict(sources)))
    else:
        dataset = read_frame(pd.concat(map(_csv, sources), ignore_index=True), progress)
    files = [(name, len(data), hashlib.sha256(data).hexdigest()) for name, data in sources]
    return replace(dataset, intake=Intake(files, len(dataset.lines)))


def _csv(source: Source) -> pd.DataFrame:
    packing = "gzip" if source.name.endswith(".gz") else None
    try:
        frame = pd.read_csv(
            io.BytesIO(source.data), dtype="str", keep_default_na=False, compression=packing
        )
    except ValueError as error:
        raise InputError(f"{source.name}: it is empty or not a CSV file ({error}).") from error
    return frame.assign(file=source.name, row=frame.index + 2)


def read_frame(frame: pd.DataFrame, progress: Progress = silent) -> Dataset:
    if "file" not in frame:
        frame = frame.astype("str").fillna("").assign(file="frame", row=np.arange(len(frame)) + 1)
    if frame.empty:
        raise InputError("The table is empty.")
    is_edges = "source" in frame
    needed = (
        ["graph_id", "source", "target"] if is_edges else ["entry_id", "account", "debit", "credit"]
    )
    if missing := [name for name in needed if name not in frame]:
        raise InputError(f"{frame['file'].iloc[0]}: the column {missing[0]!r} is missing.")

    def units(name: str) -> np.ndarray:
        column = NumberColumn(frame[name])
        if len(bad := np.flatnonzero(~column.is_number & ~column.is_blank)):
            raise InputError(f"{place(frame, bad[0])}: {name} is not a number.")
        return column.read(".").units

    for name in frame.columns.intersection(["date", "entered"]):
        frame[name] = pd.to_datetime(frame[name]).astype("datetime64[s]")
    if is_edges:
        count = units("multiplicity") // 10**MAX_DECIMALS if "multiplicity" in frame else 1
        labels = {name: frame.get(name, "") for name in ("source_label", "target_label")}
        return edge_dataset(frame.assign(multiplicity=count, **labels))
    amount = units("debit") - units("credit")
    decimals = fewest_decimals(amount)
    accounts = frame.assign(
        name=frame.get("account_name", ""), type=frame.get("account_type", "Unlabelled")
    )
    accounts = accounts.groupby("account", as_index=False)[["name", "type"]].min()
    lines = frame.assign(amount=amount // 10 ** (MAX_DECIMALS - decimals), entry=frame["entry_id"])
    lines = lines.drop(columns=["entry_id", "debit", "credit"])
    return ledger_dataset(lines, accounts, decimals, progress)
