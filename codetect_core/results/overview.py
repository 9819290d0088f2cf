"""All flows of a database, by the labels at their ends."""

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Floats
from codetect_core.graphs.dataset import Dataset
from codetect_core.intake.ledger.books import all_flows
from codetect_core.results.analysis import Analysis


def flow_matrix(analysis: Analysis) -> pd.DataFrame:
    """A row per source and target label: the graphs with such an edge, and the edges."""
    database = analysis.dataset.database.take(analysis.example_of_pattern)
    codes, labels = database.label_codes
    source, target = (codes[database.node[end]] for end in database.edge_ends())
    copies = analysis.patterns["copies"].to_numpy()[pattern := database.graph_of_edge()]
    edges = pd.DataFrame({"cell": source * len(labels) + target, "pattern": pattern})
    edges = edges.assign(graphs=copies * ~edges.duplicated(), edges=copies * database.multiplicity)
    cells = edges.groupby("cell")[["graphs", "edges"]].sum()
    names = pd.Index(labels)
    return cells.assign(
        source=names[cells.index // len(labels)], target=names[cells.index % len(labels)]
    )


def flow_amounts(dataset: Dataset, cells: pd.Index) -> Floats:
    """The money that flows in each cell of the matrix."""
    codes, labels = dataset.database.label_codes
    totals = np.zeros(len(cells), np.int64)
    for source, target, amount in all_flows(dataset):
        np.add.at(totals, cells.get_indexer(codes[source] * len(labels) + codes[target]), amount)
    return totals / 10**dataset.decimals
