"""Where nodes go: cells of a grid, so that no two overlap."""

from collections.abc import Sequence
from math import ceil, sqrt

import networkx as nx
import numpy as np

Cell = tuple[float, float]  # column, row


def flow_layout(n: int, pairs: Sequence[tuple[int, int]]) -> list[Cell]:
    """Columns from sources on the left to sinks on the right, one component under the other."""
    graph = nx.empty_graph(n, nx.DiGraph)
    graph.add_edges_from((u, v) for u, v in pairs if u != v)
    cells: dict[int, Cell] = {}
    top = 0
    for part in sorted(map(sorted, nx.weakly_connected_components(graph)), key=len, reverse=True):
        columns = _columns(graph, part)
        height = max(map(len, columns))
        row: dict[int, float] = {}
        for column in [*columns, *columns[::-1], *columns, *columns[::-1], *columns]:
            pull = {v: [row[w] for w in nx.all_neighbors(graph, v) if w in row] for v in column}
            column.sort(key=lambda v: sum(pull[v]) / len(pull[v]) if pull[v] else 0)
            row |= {v: i + (height - len(column)) / 2 for i, v in enumerate(column)}
        cells |= {v: (x, top + row[v]) for x, column in enumerate(columns) for v in column}
        top += height
    return [cells[v] for v in range(n)]


def _columns(graph: nx.DiGraph, part: list[int]) -> list[list[int]]:
    """Longest-path layers. A cycle is opened at the node that sends most."""
    left, depth = set(part), dict[int, int]()
    while left:
        waiting = {v: len(left.intersection(graph.pred[v])) for v in left}
        v = min(left, key=lambda v: (waiting[v] > 0, waiting[v] - graph.out_degree(v), v))
        depth[v] = 1 + max((depth[u] for u in graph.pred[v] if u in depth), default=-1)
        left.remove(v)
    for v in part:
        if not graph.pred[v] and graph.succ[v]:
            depth[v] = min(depth[w] for w in graph.succ[v]) - 1
    return [[v for v in part if depth[v] == x] for x in range(max(depth.values()) + 1)]


def network_layout(n: int, pairs: Sequence[tuple[int, int]]) -> list[Cell]:
    """Neighbours close together, with senders further left, for graphs too large for columns."""
    from scipy.optimize import linear_sum_assignment  # slow to import, and seldom needed

    graph = nx.empty_graph(n)
    graph.add_edges_from(pairs)
    steps = nx.floyd_warshall_numpy(graph)
    steps[np.isinf(steps)] = steps[np.isfinite(steps)].max() + 1
    # Classical scaling: the two directions that keep path lengths best.
    centring = np.eye(n) - 1 / n
    points = np.linalg.eigh(-centring @ steps**2 @ centring)[1][:, [-1, -2]]
    points += np.random.default_rng(0).normal(0, 1e-3, points.shape)  # twins would coincide
    points = nx.kamada_kawai_layout(graph, dict(enumerate(map(_by_node, steps))), _by_node(points))
    place = np.array([points[v] for v in range(n)])
    if sum(place[v, 0] - place[u, 0] for u, v in pairs) < 0:
        place[:, 0] *= -1
    rows = ceil(sqrt(n * 0.95))
    columns = ceil(1.15 * n / rows)
    grid = np.array([(x + y % 2 / 2, y) for x in range(columns) for y in range(rows)])
    spread = place.argsort(axis=0).argsort(axis=0) / (n - 1) * grid.max(axis=0)
    chosen = linear_sum_assignment(((spread[:, None] - grid) ** 2).sum(axis=2))[1]
    return [(x, y) for x, y in grid[chosen].tolist()]


def _by_node(rows: np.ndarray) -> dict[int, np.ndarray]:
    return dict(enumerate(rows))
