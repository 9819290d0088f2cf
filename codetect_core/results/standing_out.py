"""The lines of a graph that its reason is about."""

import numpy as np

from codetect_core.base.arrays import Mask
from codetect_core.graphs.canonical import connected_parts
from codetect_core.results.analysis import Analysis


def lines_behind(analysis: Analysis, graph: int) -> Mask:
    """Which of `dataset.lines_of(graph)` the reason for the graph's surprise is about."""
    dataset, database = analysis.dataset, analysis.dataset.database
    lines = dataset.lines_of(graph)
    catalog_row = database.node[database.node_start[graph] : database.node_start[graph + 1]]
    pairs = catalog_row[np.array(_pairs_behind(analysis, graph), np.int64).reshape(-1, 2)]
    if dataset.is_ledger:
        return np.isin(lines["node"], pairs)
    size = len(database.catalog)
    pair_of_line = lines["source"].to_numpy(np.int64) * size + lines["target"].to_numpy()
    is_behind = np.isin(pair_of_line, pairs[:, 0].astype(np.int64) * size + pairs[:, 1])
    return is_behind & (lines["multiplicity"].to_numpy() > 0)


def _pairs_behind(analysis: Analysis, graph: int) -> list[tuple[int, int]]:
    """The marked edge, or else the edges of the marked node's component, by node positions."""
    pattern = analysis.patterns.iloc[analysis.pattern_of_graph[graph]]
    if pattern["marked_source"] >= 0:
        return [(pattern["marked_source"], pattern["marked_target"])]
    labels, edges = analysis.dataset.database.structures([graph])[0]
    pairs = [(u, v) for u, v, _ in edges]
    parts = connected_parts(range(len(labels)), pairs)
    marked = next((set(part) for part in parts if pattern["marked_node"] in part), set())
    return [(u, v) for u, v in pairs if u in marked]
