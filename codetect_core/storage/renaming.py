"""Entries whose ids change from one run to the next, as when a second file is added."""

from itertools import pairwise

import pandas as pd

from codetect_core.base.arrays import Ints, rows_of
from codetect_core.graphs.dataset import Dataset

Place = tuple[str, int]  # file and row


def new_ids(old: Dataset, new: Dataset, ids: pd.Series) -> dict[str, str]:
    """The new id of each of these entries that has another id now, but the very same lines."""
    same_files = set(map(tuple, old.intake.files)) <= set(map(tuple, new.intake.files))
    graphs = old.find_all(ids.drop_duplicates())
    before = _places(old, graphs[graphs >= 0]) if same_files else {}
    rows = {min(places)[1] for places in before}
    after = _places(new, new.lines["graph"][new.lines["row"].isin(rows)].unique())
    return {
        name: after[places] for places, name in before.items() if after.get(places, name) != name
    }


def _places(dataset: Dataset, graphs: Ints) -> dict[frozenset[Place], str]:
    rows, starts = rows_of(dataset.line_start, graphs)
    lines = dataset.lines.take(rows)
    places = list(zip(lines["file"].tolist(), lines["row"].tolist(), strict=True))
    own = (frozenset(places[a:b]) for a, b in pairwise(starts.tolist()))
    named = zip(own, dataset.graphs["id"].take(graphs), strict=True)
    return {places: name for places, name in named if places}
