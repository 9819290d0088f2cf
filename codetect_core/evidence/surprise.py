"""Surprise: the bits that a graph's least expected parts cost, given all the other graphs.

Every part is made of terms log2((among + 1) / (count + 1/2)): of the `among` other graphs in some
context, `count` show the fact. docs/method.md gives the contexts and the reasons for the weights.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Floats, Ints, Mask, first_rows, groups
from codetect_core.evidence.facts import Evidence
from codetect_core.evidence.tally import Facts, Tally

WEIGHTS = {"flow": 1.0, "role": 2.0, "shape": 0.25, "pair": 2.0, "direction": 1.0, "volume": 2.0}
NEED_NAMES = ["pair", "direction"]
SHAPE_CAP = 8
USUAL_VOLUME = 2  # repeats are bursty everywhere, so this many bits of volume are free
VOLUME_PRIOR = 8  # in graphs


@dataclass(frozen=True, eq=False)
class Part:
    """Per pattern: the part's bits, and the term that explains them best, in plain counts."""

    bits: Floats
    edge: Ints  # in the database of patterns, or -1
    node: Ints  # likewise
    count: Ints
    among: Ints
    of_source: Mask | None = None  # whether the term judges the edge's source, given its target


class Parts:
    def __init__(self, evidence: Evidence, tally: Tally) -> None:
        self.evidence, self.tally, self.size = evidence, tally, len(evidence.database)
        e = evidence
        source, target = e.label[e.source], e.label[e.target]
        self.flow = tally.look_up("flow", Facts.of(e.labels, source, target))
        self.sends = tally.look_up("sends", Facts.of(e.labels, source))
        self.receives = tally.look_up("receives", Facts.of(e.labels, target))
        repeats = tally.look_up("repeats", Facts.of(e.labels, source, target, e.level))
        self.repeats = np.where(e.level > 0, repeats, self.flow)
        self.part_pattern, shapes, sizes, self.part_node = e.components
        self.shape, self.of_size = tally.look_up("shape", shapes), tally.look_up("size", sizes)
        self.pair = self.flow
        if tally.by_name:
            self.ends = e.name[e.source], e.name[e.target]
            self.pair = tally.look_up("pair", Facts.of(e.names, *self.ends))

        # Leave a graph out of the counts whenever they could hold it. A saved model then gives
        # its training graphs their old scores without having to remember them.
        self.own = np.ones(self.size, np.int64)
        self.own[e.edge_pattern[(self.flow == 0) | (self.pair == 0) | (self.repeats == 0)]] = 0
        self.own[self.part_pattern[self.shape == 0]] = 0
        self.own_edge = self.own[e.edge_pattern]

    def all(self) -> dict[str, Part]:
        named = {"pair": self._pair(), "direction": self._direction()} if self.tally.by_name else {}
        labelled = {"flow": self._flow(), "role": self._role(), "shape": self._shape()}
        return labelled | named | {"volume": self._volume()}

    def _bits(self, count: Ints, among: Ints, prior: Floats | float = 0.5) -> Floats:
        return np.log2((among - self.own_edge + 1) / (count - self.own_edge + prior))

    def _of_edges(self, bits: Floats, count: Ints, among: Ints, pooled: bool) -> Part:
        highest, edge = _highest(self.evidence.edge_pattern, bits, self.size)
        total = _pooled(self.evidence.edge_pattern, bits, self.size) if pooled else highest
        return Part(total, edge, np.full(self.size, -1), _at(count, edge), _at(among, edge))

    def _flow(self) -> Part:
        everyone = np.full(len(self.flow), self.tally.graphs)
        return self._of_edges(self._bits(self.flow, everyone), self.flow, everyone, pooled=True)

    def _role(self) -> Part:
        """A node's label, judged by each kind of neighbour and averaged over them."""
        e, n_edges = self.evidence, len(self.flow)
        common = (self.tally.look_up("label", Facts.of(e.labels, e.label)) + 0.5) / (
            self.tally.graphs + 1
        )
        as_source = self._bits(self.flow, self.receives, common[e.source])
        as_target = self._bits(self.flow, self.sends, common[e.target])
        node, neighbour = np.append(e.source, e.target), np.append(e.target, e.source)
        ends = groups(node, np.arange(len(node)) >= n_edges, e.label[neighbour])[1]
        bits, node = np.append(as_source, as_target)[ends], node[ends]
        per_node = np.bincount(node, bits, len(e.label)) / np.bincount(node, minlength=len(e.label))
        worst = _highest(e.node_pattern, per_node, self.size)[1]
        end = _at(ends[_highest(node, bits, len(e.label))[1]], worst)
        edge = np.where(end < 0, -1, end % max(n_edges, 1))
        among = _at(np.append(self.receives, self.sends), end)
        total = _pooled(e.node_pattern, per_node, self.size)
        return Part(total, edge, worst, _at(self.flow, edge), among, end < n_edges)

    def _shape(self) -> Part:
        own = self.own[self.part_pattern]
        bits = np.log2((self.of_size - own + 1) / (self.shape - own + 0.5))
        highest, part = _highest(self.part_pattern, bits, self.size)
        node = np.where(
            part < 0, -1, self.evidence.database.node_start[:-1] + _at(self.part_node, part)
        )
        counts = _at(self.shape, part), _at(self.of_size, part)
        return Part(highest.clip(max=SHAPE_CAP), np.full(self.size, -1), node, *counts)

    def _pair(self) -> Part:
        """The rarer end of an edge, given the commoner one. The rarer is the node marked."""
        e = self.evidence
        sends = self.tally.look_up("name_sends", Facts.of(e.names, self.ends[0]))
        receives = self.tally.look_up("name_receives", Facts.of(e.names, self.ends[1]))
        among = np.maximum(sends, receives)
        part = self._of_edges(self._bits(self.pair, among), self.pair, among, pooled=False)
        rarer = _at(np.where(sends >= receives, e.target, e.source), part.edge)
        return replace(part, node=rarer, of_source=_at(receives - sends, part.edge) > 0)

    def _direction(self) -> Part:
        reverse = self.tally.look_up("pair", Facts.of(self.evidence.names, *self.ends[::-1]))
        others = reverse - self.own_edge * self.evidence.runs_both_ways()
        bits = self._bits(self.pair, self.pair + others.clip(0)) * (self.ends[0] != self.ends[1])
        return self._of_edges(bits, self.pair, reverse, pooled=False)

    def _volume(self) -> Part:
        """Few graphs say little, so lean on the prior that each doubling is half as likely."""
        prior = VOLUME_PRIOR * 0.5**self.evidence.level
        bits = self._bits(self.repeats, self.flow + VOLUME_PRIOR - 1, prior)
        return self._of_edges(bits, self.repeats, self.flow, pooled=True)


def weighted(parts: dict[str, Part]) -> pd.DataFrame:
    """What each part adds to the surprise."""
    bits = {name: part.bits for name, part in parts.items()}
    bits["volume"] = (bits["volume"] - USUAL_VOLUME).clip(0)
    return pd.DataFrame({name: WEIGHTS[name] * own for name, own in bits.items()})


def _highest(group: Ints, bits: Floats, size: int) -> tuple[Floats, Ints]:
    """Each group's greatest value, at least 0, and the first row that has it, or -1."""
    top = np.full(size, -np.inf)
    np.maximum.at(top, group, bits)
    rows = np.flatnonzero(bits == top[group])
    return top.clip(0), np.append(rows, -1)[first_rows(group[rows], size)]


def _pooled(group: Ints, bits: Floats, size: int) -> Floats:
    """log2 of the mean of 1/p: the evidence that one element is wrong, whatever their number."""
    mean = np.bincount(group, np.exp2(bits), size) / np.bincount(group, minlength=size).clip(1)
    return np.log2(mean.clip(1))


def _at(values: Ints, rows: Ints) -> Ints:
    return np.append(values, -1)[rows]
