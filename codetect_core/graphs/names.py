"""Whether a node's name means the same thing in every graph."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from codetect_core.graphs.database import GraphDatabase


@dataclass(frozen=True, eq=False)
class NameUse:
    uses: pd.Series  # graphs by name and label
    numbered: int  # nodes whose name could just be their position in their graph

    def __add__(self, other: "NameUse") -> "NameUse":
        return NameUse(self.uses.add(other.uses, fill_value=0), self.numbered + other.numbered)

    @property
    def persist(self) -> bool:
        """False where names change their labels, never recur, or number each graph's nodes."""
        nodes, under_usual_label = self.uses.sum(), self.uses.groupby("name").max().sum()
        recur = (self.uses == 1).sum() < nodes / 2
        return bool(recur and under_usual_label >= 0.95 * nodes and self.numbered < 0.95 * nodes)


def name_use(database: GraphDatabase) -> NameUse:
    catalog = database.catalog
    uses = np.bincount(database.node, minlength=len(catalog))
    number = pd.to_numeric(catalog["name"].str.extract(r"^\D{0,5}([0-9]{1,9})$")[0]).to_numpy(float)
    numbered = number[database.node] <= database.node_counts[database.graph_of_node()]
    index = pd.MultiIndex.from_frame(catalog[["name", "label"]])
    return NameUse(pd.Series(uses, index), int(numbered.sum()))
