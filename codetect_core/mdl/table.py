"""The motif table, and the encoding of a graph with it (paper, sections 4.1 and 4.2)."""

from dataclasses import dataclass
from functools import cached_property
from math import fsum, log2
from typing import NamedTuple

from codetect_core.mdl.cover import Cover
from codetect_core.mdl.encoding import integer_bits, motif_bits, node_bits
from codetect_core.mdl.shapes import Motif, Shape, edge_motif


class Piece(NamedTuple):
    """One term of a graph's code length: a motif on one node set."""

    motif: Motif
    nodes: tuple[int, ...]  # the node at each position of the motif
    times: int
    code_bits: float
    node_bits: float
    repeat_bits: float

    @property
    def bits(self) -> float:
        return self.code_bits + self.node_bits + self.repeat_bits


@dataclass(frozen=True)
class MotifTable:
    n_labels: int
    usage: dict[Motif, int]  # most used first
    bits_saved: dict[Motif, float]  # by each larger motif, at the step that added it
    standard_bits: float  # table and training data together, with the standard table
    learned_bits: float  # the same, with this table

    @cached_property
    def _total_usage(self) -> int:
        return sum(self.usage.values())

    def code_bits(self, motif: Motif) -> float:
        """The Shannon code; for an edge that the table lacks, an escape and its spelling."""
        if motif in self.usage:
            return log2(self._total_usage / self.usage[motif])
        return log2(self._total_usage + 1) + motif_bits(motif, self.n_labels + 1)

    @property
    def saving(self) -> float:
        """The share by which this table shortens the standard table's encoding."""
        return 1 - self.learned_bits / self.standard_bits

    @property
    def table_bits(self) -> float:
        """L(MT)."""
        rows = [motif_bits(motif, self.n_labels) + self.code_bits(motif) for motif in self.usage]
        return integer_bits(self.n_labels) + fsum(rows)

    def encode(self, shape: Shape, cover: Cover, graph_nodes: int) -> list[Piece]:
        """Algorithm 2 for one component. Picks outside the table fall back to their edges."""
        left = [count for _, _, count in shape.edges]
        used = []
        for pick in cover.picks:
            if pick.motif in self.usage:
                used.append((pick.motif, pick.nodes, pick.times))
                for edge in pick.edges:
                    left[edge] -= pick.times
        for (u, v, _), times in zip(shape.edges, left, strict=True):
            if times:
                used.append((edge_motif(shape.labels, u, v), (u,) if u == v else (u, v), times))
        return [
            Piece(
                motif,
                nodes,
                times,
                self.code_bits(motif),
                node_bits(graph_nodes, len(nodes)),
                integer_bits(times),
            )
            for motif, nodes, times in used
        ]
