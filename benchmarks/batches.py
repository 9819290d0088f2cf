"""Planted wrong accounts, repeated on the next like entries: one mistake often hits a batch."""

from dataclasses import replace

import numpy as np
import pandas as pd

from codetect_core.evaluation.planted import Planted, named_lines, with_lines
from codetect_core.graphs.dataset import Dataset
from codetect_core.priority.wording import wordings_of

FOLLOWERS = [0, 0, 1, 3]  # drawn evenly for each slip
BATCHED = ["wrong-account", "wrong-type", "new-account"]


def in_batches(planted: Planted, original: Dataset, seed: int) -> Planted:
    rng, dataset = np.random.default_rng(seed), planted.dataset
    lines = named_lines(dataset)
    names = pd.Index(dataset.database.catalog["name"])
    like = original.graphs.assign(
        pattern=original.database.alike(by_name=True)[0],
        wording=wordings_of(pd.Index(original.graphs["description"])),
    ).sort_values("date", kind="stable")
    next_id = like.groupby(["pattern", "wording"])["id"].shift(-1).set_axis(like["id"]).dropna()
    taken = {name for error in planted.errors for name in error.ids}
    node, errors = lines["node"].to_numpy(copy=True), list(planted.errors)
    for error in planted.errors:
        if error.kind not in BATCHED:
            continue
        name = error.ids[0]
        (old,) = _accounts(original, name) - _accounts(dataset, name)
        (new,) = error.added
        for _ in range(rng.choice(FOLLOWERS)):
            name = next_id.get(name)
            if name is None or name in taken:
                break
            is_moved = (lines["entry"] == name).to_numpy() & (node == names.get_loc(old))
            if is_moved.any():
                node[is_moved] = new
                taken.add(name)
                errors.append(replace(error, ids=(name,)))
    return Planted(with_lines(dataset, lines.assign(node=node)), errors)


def _accounts(dataset: Dataset, entry: str) -> set[str]:
    graph = dataset.find(entry)
    assert graph is not None
    lines = dataset.lines_of(graph)
    return set(dataset.database.catalog["name"].take(lines["node"][lines["amount"] != 0]))
