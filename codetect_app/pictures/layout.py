"""Where a small graph's nodes go: cells of a grid, so that no two overlap."""

from collections.abc import Sequence

import networkx as nx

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
