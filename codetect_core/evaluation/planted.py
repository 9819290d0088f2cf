"""What every way of planting errors shares."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Floats, Ints, Mask
from codetect_core.graphs.database import GraphDatabase
from codetect_core.graphs.dataset import Dataset
from codetect_core.intake.ledger.books import UNBALANCED_ACCOUNT, ledger_dataset


@dataclass(frozen=True)
class Error:
    """It is found when any of its graphs is."""

    kind: str
    ids: tuple[str, ...]
    misstated: float = 0
    added: frozenset[int] = frozenset()  # catalog rows that its graph gained


@dataclass(frozen=True, eq=False)
class Planted:
    dataset: Dataset
    errors: list[Error]
    has_lines: bool = True  # False where only the graphs were changed

    def error_of_graph(self) -> Ints:
        """A position in `errors`, or -1."""
        ids = pd.Series([name for error in self.errors for name in error.ids], dtype="str")
        sizes = [len(error.ids) for error in self.errors]
        found = np.full(len(self.dataset), -1)
        found[self.dataset.find_all(ids)] = np.repeat(np.arange(len(sizes)), sizes)
        return found

    @property
    def truth(self) -> Mask:
        return self.error_of_graph() >= 0

    def one_each(self, scores: Floats) -> tuple[Floats, Mask]:
        """Scores and truth in which each error counts once, at its best score, and comes first."""
        error = self.error_of_graph()
        best = np.full(len(self.errors), -np.inf)
        np.maximum.at(best, error[error >= 0], scores[error >= 0])
        scores = np.append(best, scores[error < 0])
        return scores, np.arange(len(scores)) < len(best)


class Draws:
    """Nodes as the data uses them: a label uniformly, then a node by how often it occurs."""

    def __init__(self, database: GraphDatabase, rng: np.random.Generator) -> None:
        self.rng = rng
        self.label: list[int] = database.label_codes[0].tolist()
        usage = np.bincount(database.node, minlength=len(self.label))
        self.usage = usage * (database.catalog["name"] != UNBALANCED_ACCOUNT).to_numpy()
        self.nodes: dict[int, list[int]] = {}
        for node in np.flatnonzero(self.usage).tolist():
            self.nodes.setdefault(self.label[node], []).append(node)
        self.spare: dict[int, list[int]] = {}  # nodes that no graph has, by label
        for node in np.flatnonzero(usage == 0).tolist():
            self.spare.setdefault(self.label[node], []).append(node)

    def pick(self, items: list[int]) -> int:
        return items[self.rng.integers(len(items))]

    def node(self, labels: list[int], taken: set[int]) -> int | None:
        free = {label: [v for v in self.nodes.get(label, []) if v not in taken] for label in labels}
        possible = [label for label in labels if free[label]]
        if not possible:
            return None
        nodes = free[self.pick(possible)]
        return int(self.rng.choice(nodes, p=self.usage[nodes] / self.usage[nodes].sum()))


def named_lines(dataset: Dataset) -> pd.DataFrame:
    """The lines, each with its entry's id."""
    return dataset.lines.assign(entry=dataset.graphs["id"].array.take(dataset.lines["graph"]))


def with_lines(dataset: Dataset, lines: pd.DataFrame) -> Dataset:
    """The same ledger with other lines, as `named_lines` gives them."""
    accounts = dataset.database.catalog["name"].array.take(lines["node"].to_numpy())
    lines = lines.assign(account=accounts)
    changed = ledger_dataset(lines, dataset.intake.accounts, dataset.decimals)
    return replace(changed, intake=dataset.intake)
