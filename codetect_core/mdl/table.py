"""Sections 4.1 and 4.2: the motif table, and the encoding of a graph with it."""

from dataclasses import dataclass
from functools import cached_property
from math import fsum, log2
from typing import NamedTuple

from codetect_core.mdl.cover import Cover
from codetect_core.mdl.encoding import integer_bits, motif_bits, node_bits
from codetect_core.mdl.shapes import Motif, Shape, edge_motif


class Piece(NamedTuple):
    """One term of equation 8: a motif on one node set."""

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
    usage: dict[Motif, int]  # equation 9; most used first
    bits_saved: dict[Motif, float]  # by each larger motif, at the step that added it
    standard_bits: float  # table and training data together, with the standard table
    learned_bits: float  # the same, with this table

    @cached_property
    def _total_usage(self) -> int:
        return sum(self.usage.values())

    def code_bits(self, motif: Motif) -> float:
        """Equations 2 and 3. An edge that the table lacks costs an escape and its spelling."""
        if motif in self.usage:
            return log2(self._total_usage / self.usage[motif])
        escape = log2(self._total_usage + 1)
        spelling = motif_bits(motif, self.n_labels + 1)  # one more label stands for any new one
        return escape + spelling

    @property
    def saving(self) -> float:
        """The share by which this table shortens the standard table's encoding."""
        return 1 - self.learned_bits / self.standard_bits

    @property
    def table_bits(self) -> float:
        """Equation 5, L(MT)."""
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
                ends = (u,) if u == v else (u, v)
                used.append((edge_motif(shape.labels, u, v), ends, times))
        return [
            Piece(
                motif,
                nodes,
                times,
                code_bits=self.code_bits(motif),
                node_bits=node_bits(graph_nodes, len(nodes)),
                repeat_bits=integer_bits(times),
            )
            for motif, nodes, times in used
        ]
