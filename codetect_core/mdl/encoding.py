"""Code lengths in bits (paper, section 4)."""

from collections import Counter
from functools import lru_cache
from math import comb, log2, perm

from codetect_core.mdl.shapes import Motif

RISSANEN_CONSTANT = 2.865064


@lru_cache(maxsize=1 << 16)
def integer_bits(k: int) -> float:
    """L_N(k), the universal code for an integer of at least 1."""
    bits, term = log2(RISSANEN_CONSTANT), log2(k)
    while term > 0:
        bits += term
        term = log2(term)
    return bits


@lru_cache(maxsize=1 << 16)
def node_bits(graph_nodes: int, motif_nodes: int) -> float:
    """L_perm: which nodes of the graph an occurrence lies on."""
    return log2(perm(graph_nodes, motif_nodes))


def motif_bits(motif: Motif, n_labels: int) -> float:
    """L(g), algorithm 1. Out-degrees are sent plus one, as L_N(0) does not exist."""
    n = len(motif.labels)
    out_degree = Counter(source for source, _ in motif.edges)
    bits = integer_bits(n) + n * log2(n * n_labels) + (n - len(out_degree)) * integer_bits(1)
    return bits + sum(integer_bits(k + 1) + log2(comb(n, k)) for k in out_degree.values())
