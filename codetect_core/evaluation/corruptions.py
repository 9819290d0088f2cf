"""Planted anomalies: the paper's two on graphs, and four on journal lines."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count, pairwise

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask, sort_order
from codetect_core.base.errors import InputError
from codetect_core.graphs.database import GraphDatabase, build_database, make_catalog
from codetect_core.graphs.dataset import Dataset
from codetect_core.intake.ledger.books import UNBALANCED_ACCOUNT, lines_to_graphs

SHARE = 0.03
PATHS_TRIED = 200
Line = tuple[int, int]  # catalog row, amount
Edges = Counter[tuple[int, int]]  # by catalog rows


@dataclass(frozen=True, eq=False)
class Planted:
    database: GraphDatabase
    truth: Mask
    added: dict[int, set[int]]  # per corrupted graph, the catalog rows that it gained


class _Draws:
    """Nodes as the data uses them: a label uniformly, then a node by how often it occurs."""

    def __init__(self, database: GraphDatabase, rng: np.random.Generator) -> None:
        self.rng = rng
        self.label: list[int] = database.label_codes[0].tolist()
        usage = np.bincount(database.node, minlength=len(self.label))
        self.usage = usage * (database.catalog["name"] != UNBALANCED_ACCOUNT).to_numpy()
        self.nodes: dict[int, list[int]] = {}
        for node in np.flatnonzero(self.usage).tolist():
            self.nodes.setdefault(self.label[node], []).append(node)

    def pick(self, items: list[int]) -> int:
        return items[self.rng.integers(len(items))]

    def node(self, labels: list[int], taken: set[int]) -> int | None:
        free = {label: [v for v in self.nodes.get(label, []) if v not in taken] for label in labels}
        possible = [label for label in labels if free[label]]
        if not possible:
            return None
        nodes = free[self.pick(possible)]
        return int(self.rng.choice(nodes, p=self.usage[nodes] / self.usage[nodes].sum()))


def _layering(lines: list[Line], draws: _Draws) -> list[Line] | None:
    amount = abs(draws.pick([amount for _, amount in lines]))
    for _ in range(draws.rng.integers(1, 3)):
        via = draws.node(list(draws.nodes), {node for node, _ in lines})
        if via is None:
            return None
        lines = [*lines, (via, amount), (via, -amount)]
    return lines


def _replaced(lines: list[Line], draws: _Draws, same_type: bool) -> list[Line] | None:
    accounts = sorted({node for node, _ in lines})
    old = draws.pick(accounts)
    labels = [label for label in draws.nodes if (label == draws.label[old]) == same_type]
    new = draws.node(labels, set(accounts))
    return None if new is None else [(new if v == old else v, amount) for v, amount in lines]


ON_LINES: dict[str, Callable[[list[Line], _Draws], list[Line] | None]] = {
    "layering": _layering,
    "wrong-type": lambda lines, draws: _replaced(lines, draws, same_type=False),
    "reversed": lambda lines, draws: [(node, -amount) for node, amount in lines],
    "wrong-account": lambda lines, draws: _replaced(lines, draws, same_type=True),
}
ON_GRAPHS = ["path", "label"]
PATH_CAVEAT = "The path injection plants a rare edge by definition, which favours any rarity score."
TITLES = {
    "layering": "Layering through further accounts",
    "wrong-type": "Posted to the wrong type of account",
    "reversed": "Debits and credits reversed",
    "wrong-account": "Wrong account of the right type",
    "path": "A detour with a rare edge (the paper's path)",
    "label": "A node with the wrong label (the paper's label)",
}


def corrupt(
    dataset: Dataset, kind: str, seed: int, severity: float = 0.1, share: float = SHARE
) -> Planted:
    """`severity` is the share of a graph's edges or nodes that path and label injections alter."""
    rng = np.random.default_rng(seed)
    wanted = max(1, round(share * len(dataset)))
    if kind in ON_GRAPHS:
        planted = _corrupt_graphs(dataset, kind, severity, wanted, rng)
    elif dataset.is_ledger:
        planted = _corrupt_lines(dataset, kind, wanted, rng)
    else:
        raise InputError(f"The corruption {kind!r} needs journal lines. Use path or label.")
    if not planted.truth.any() or planted.truth.all():
        raise InputError(f"This data is too small or too uniform for the corruption {kind!r}.")
    return planted


def _corrupt_lines(dataset: Dataset, kind: str, wanted: int, rng: np.random.Generator) -> Planted:
    draws, starts = _Draws(dataset.database, rng), dataset.line_start
    lines = dataset.lines[["graph", "node", "amount"]]
    node, amount = lines["node"].to_numpy(), lines["amount"].to_numpy()
    rows, added = [], {}
    for graph in rng.permutation(len(dataset))[: 20 * wanted].tolist():
        own = slice(starts[graph], starts[graph + 1])
        before = sorted(
            x for x in zip(node[own].tolist(), amount[own].tolist(), strict=True) if x[1]
        )
        after = ON_LINES[kind](before, draws) if before else None
        if after and sorted(after) != before:
            rows += [(graph, *line) for line in after]
            added[graph] = {v for v, _ in after} - {v for v, _ in before}
            if len(added) == wanted:
                break
    truth = np.isin(np.arange(len(dataset)), list(added))
    new = pd.DataFrame(np.array(rows, np.int64).reshape(-1, 3), columns=lines.columns)
    lines = pd.concat([lines[~truth[lines["graph"]]], new])
    lines = lines.take(sort_order(lines["graph"].to_numpy()))
    return Planted(lines_to_graphs(lines, dataset.database.catalog, len(dataset)), truth, added)


class _Injector(_Draws):
    """Where names persist, a new node is a real one: a known name under a new label is too easy."""

    def __init__(self, dataset: Dataset, rng: np.random.Generator) -> None:
        database = dataset.database
        super().__init__(database, rng)
        self.persist, self.fresh = dataset.names_persist, count(len(self.label))
        labels = database.label_codes[0][database.node]
        source, target = database.edge_ends()
        pairs = np.column_stack([database.graph_of_edge(), labels[source], labels[target]])
        self.graphs_with = Counter(map(tuple, np.unique(pairs, axis=0)[:, 1:].tolist()))
        self.rare = max(2, len(dataset) // 1000)

    def new_node(self, label: int, taken: set[int]) -> int:
        node = self.node([label], taken) if self.persist else None
        if node is None:
            self.label.append(label)
            node = next(self.fresh)
        taken.add(node)
        return node

    def path(self, edges: Edges, severity: float, taken: set[int]) -> Edges:
        own, labels = sorted(edges), list(self.nodes)
        for i in self.rng.permutation(len(own))[: max(1, int(severity * len(own)))]:
            u, v = own[i]
            detours = self.rng.choice(labels, (PATHS_TRIED, 2))[
                :, : self.rng.integers(1, 3)
            ].tolist()

            def rarity(via: list[int], u: int = u, v: int = v) -> int:
                steps = pairwise([self.label[u], *via, self.label[v]])
                return max(self.rare, min(self.graphs_with[step] for step in steps))

            via = [self.new_node(label, taken) for label in min(detours, key=rarity)]
            edges.update(pairwise([u, *via, v]))
            edges -= Counter([(u, v)])  # one copy of a repeated edge
        return edges

    def relabel(self, edges: Edges, severity: float, taken: set[int]) -> Edges:
        nodes, new = sorted(taken), {}
        for v in self.rng.permutation(nodes)[: max(1, int(severity * len(nodes)))].tolist():
            if others := [label for label in self.nodes if label != self.label[v]]:
                new[v] = self.new_node(self.pick(others), taken)
        return Counter({(new.get(u, u), new.get(v, v)): n for (u, v), n in edges.items()})


def _corrupt_graphs(
    dataset: Dataset, kind: str, severity: float, wanted: int, rng: np.random.Generator
) -> Planted:
    database, injector = dataset.database, _Injector(dataset, rng)
    source, target = (database.node[end] for end in database.edge_ends())
    table = np.column_stack([database.graph_of_edge(), source, target, database.multiplicity])
    inject = injector.path if kind == "path" else injector.relabel
    rows, added = [], {}
    for graph in rng.permutation(np.flatnonzero(database.node_counts))[:wanted].tolist():
        own = table[database.edge_start[graph] : database.edge_start[graph + 1]].tolist()
        before = Counter({(u, v): n for _, u, v, n in own})
        nodes = {v for edge in before for v in edge}
        taken = nodes.copy()
        after = inject(before, severity, taken)
        if taken != nodes:
            rows += [(graph, u, v, n) for (u, v), n in after.items()]
            added[graph] = taken - nodes
    truth = np.isin(np.arange(len(dataset)), list(added))
    table = np.concatenate([table[~truth[table[:, 0]]], np.array(rows, np.int64).reshape(-1, 4)])
    moved, catalog = _with_new_nodes(database, injector.label)
    graph, source, target, times = table.T
    changed = build_database(len(dataset), catalog, graph, moved[source], moved[target], times)
    return Planted(changed, truth, {g: set(moved[list(own)].tolist()) for g, own in added.items()})


def _with_new_nodes(database: GraphDatabase, labels: list[int]) -> tuple[Ints, pd.DataFrame]:
    names = database.catalog["name"].tolist()
    names += [f"(planted {i})" for i in range(len(labels) - len(names))]
    texts = [database.label_codes[1][label] for label in labels]
    return make_catalog(pd.Series(names, dtype="str"), pd.Series(texts, dtype="str"))
