"""The facts that surprise counts, read off the patterns of a census."""

import json
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask, groups, offsets, owners, rows_of, sorted_codes
from codetect_core.base.progress import Progress, silent, tracked
from codetect_core.evidence.tally import Facts, Tally, count_graphs
from codetect_core.mdl.census import Census, node_count
from codetect_core.mdl.cover import MAX_SIZE
from codetect_core.mdl.shapes import Component, Shape, canonical

LABEL_KINDS = ["label", "sends", "receives", "flow", "repeats", "shape", "size"]
NAME_KINDS = ["name_sends", "name_receives", "pair"]
MAX_PAIRS = 250_000  # an entry with more credit-debit pairs counts its matched flows only
MAX_OUTLINED = 40  # nodes
STAGE = "Counting what is usual"


@lru_cache(maxsize=1 << 16)
def shape_key(shape: Shape) -> str:
    """A component as text, multiplicities aside."""
    if any(count > 1 for _, _, count in shape.edges):
        shape = canonical(shape.labels, tuple([(u, v, 1) for u, v, _ in shape.edges])).shape
    return json.dumps(shape.labels) + " ".join([f"{u}>{v}" for u, v, _ in shape.edges])


def outline(layout: list[Component]) -> str:
    """Equal for graphs of equal labels and edges, multiplicities aside; "" for a large graph."""
    if node_count(layout) > MAX_OUTLINED:
        return ""
    return "|".join(sorted([shape_key(part.shape) for part in layout]))


class Evidence:
    """Edges, nodes and components of every pattern, with their labels and names as codes."""

    def __init__(self, census: Census, is_ledger: bool, progress: Progress = silent) -> None:
        self.census, self.is_ledger, self.progress = census, is_ledger, progress
        self.database = database = census.patterns
        self.source, self.target = database.edge_ends()
        self.edge_pattern, self.node_pattern = database.graph_of_edge(), database.graph_of_node()
        self.labels = pd.Index(database.label_codes[1], dtype="str")
        self.label = database.label_codes[0][database.node]
        codes, self.names = sorted_codes(database.catalog["name"])
        self.name = codes[database.node]
        self.level = np.frexp(database.multiplicity)[1].astype(np.int64) - 1  # floor of log2

    @cached_property
    def components(self) -> tuple[Ints, Facts, Facts, Ints]:
        """Per component of motif size: its pattern, its shape, its size and one of its nodes."""
        codes: dict[str, int] = {}
        rows = [
            (i, codes.setdefault(shape_key(part.shape), len(codes)), len(part.nodes), part.nodes[0])
            for i, layout in enumerate(tracked(self.census.layouts, STAGE, self.progress, 512))
            for part in layout
            if len(part.nodes) <= MAX_SIZE
        ]
        layout, shape, size, node = np.array(rows, np.int64).reshape(-1, 4).T
        starts = offsets(np.bincount(layout, minlength=len(self.census.layouts)))
        own, starts = rows_of(starts, self.census.layout_of_pattern)
        words = pd.Index(list(codes), dtype="str")
        sizes = Facts.of(words, np.full(len(own), -1), level=size[own])
        return owners(starts), Facts.of(words, shape[own]), sizes, node[own]

    def runs_both_ways(self) -> Mask:
        """For each edge, whether its own graph also counts for the reverse."""
        if self.is_ledger:
            return np.isin(self.source, self.target) & np.isin(self.target, self.source)
        size = len(self.label)
        return np.isin(self.source * size + self.target, self.target * size + self.source)

    def tally(self, by_name: bool) -> Tally:
        label, edges = self.label, self.edge_pattern
        source, target = label[self.source], label[self.target]
        edge = np.repeat(np.arange(len(edges)), self.level)
        level = np.arange(len(edge)) - offsets(self.level)[edge] + 1
        pattern, shapes, sizes, _ = self.components
        rows = {
            "label": (Facts.of(self.labels, label), self.node_pattern),
            "sends": (Facts.of(self.labels, source), edges),
            "receives": (Facts.of(self.labels, target), edges),
            "flow": self._pairs(self.labels, label),
            "repeats": (Facts.of(self.labels, source[edge], target[edge], level), edges[edge]),
            "shape": (shapes, pattern),
            "size": (sizes, pattern),
        }
        if by_name:
            rows["name_sends"] = Facts.of(self.names, self.name[self.source]), edges
            rows["name_receives"] = Facts.of(self.names, self.name[self.target]), edges
            rows["pair"] = self._pairs(self.names, self.name)
        copies, tables = self.census.pattern_sizes, {}
        for kind in tracked(list(rows), STAGE, self.progress, every=1):
            tables[kind] = count_graphs(*rows[kind], copies)
        return Tally(int(copies.sum()), self.is_ledger, by_name, tables)

    def _pairs(self, words: pd.Index, code: Ints) -> tuple[Facts, Ints]:
        """In a ledger, each credit with each debit: which feeds which depends on the amounts,
        and a batch must not look new because its amounts changed."""
        source, target, pattern = code[self.source], code[self.target], self.edge_pattern
        if not self.is_ledger:
            return Facts.of(words, source, target), pattern
        credits, debits = groups(pattern, source)[1], groups(pattern, target)[1]
        size = len(self.database)
        n_credits, n_debits = (np.bincount(pattern[e], minlength=size) for e in (credits, debits))
        is_vast = n_credits * n_debits > MAX_PAIRS
        credits, matched = credits[~is_vast[pattern[credits]]], np.flatnonzero(is_vast[pattern])
        partners, starts = rows_of(offsets(n_debits), pattern[credits])
        left, right = (
            np.append(credits[owners(starts)], matched),
            np.append(debits[partners], matched),
        )
        return Facts.of(words, source[left], target[right]), pattern[left]
