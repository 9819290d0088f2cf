"""Best-first search for the motif table (the paper's algorithm 5), from incremental gains.

With U the total usage, and s_g the times that motif g's code is sent (once per node set, and once
in the table), the codes cost  Σ s_g · log U − Σ s_g · log usage_g.  All other bits belong to
one motif or one edge. Adding a motif therefore changes a few sums, and only the candidates that
share an edge or a labelled edge with it need their terms computed again.
"""

from collections.abc import Mapping
from math import log2

import numpy as np

from codetect_core.base.arrays import Floats, Ints, groups, offsets, rows_of, sort_order, sums
from codetect_core.base.progress import Progress, silent, tracked
from codetect_core.mdl.census import ShapeCounts
from codetect_core.mdl.cover import Cover
from codetect_core.mdl.encoding import RISSANEN_CONSTANT, integer_bits, motif_bits, node_bits
from codetect_core.mdl.shapes import Motif, Shape, edge_motif
from codetect_core.mdl.table import MotifTable

STAGE = "Choosing the motifs that compress best"
TIE = 1e-6  # gains this close are equal, and the first motif in canonical order wins


def search_table(
    counts: ShapeCounts, covers: Mapping[Shape, Cover], progress: Progress = silent
) -> MotifTable:
    """With covers that hold no picks, this is the standard table."""
    search = _Search(counts, covers, progress)
    standard_bits = search.total_bits()
    saved: dict[Motif, float] = {}
    while len(saved) < len(search.candidates):
        progress(STAGE, len(saved), 0)
        changes = search.changes()
        best = int(np.argmax(changes <= changes.min() + TIE))
        if changes[best] > TIE:
            break
        search.add(best)
        saved[search.candidates[best]] = round(max(0.0, -float(changes[best])), 6)
    usage = dict(zip(search.edge_motifs, search.edge_usage.tolist(), strict=True))
    usage |= {search.candidates[i]: int(search.usage[i]) for i in np.flatnonzero(search.added)}
    rows = sorted((row for row in usage.items() if row[1]), key=lambda row: (-row[1], row[0]))
    return MotifTable(search.n_labels, dict(rows), saved, standard_bits, search.total_bits())


def _integer_bits(counts: Ints) -> Floats:
    bits = np.full(len(counts), log2(RISSANEN_CONSTANT))
    term = counts.astype(float)
    while (term > 1).any():
        term = np.log2(np.maximum(term, 1))
        bits += term
    return bits


class _Index:
    """The rows that hold each value of a column."""

    def __init__(self, column: Ints, size: int) -> None:
        self.order = sort_order(column)
        self.starts = offsets(np.bincount(column, minlength=size))

    def __getitem__(self, values: Ints) -> Ints:
        return self.order[rows_of(self.starts, values)[0]]


class _Search:
    """A *slot* is an edge of a shape; a *claim* is what a candidate would take from a slot;
    a *share* is the sum of a candidate's claims on one labelled edge."""

    def __init__(
        self, counts: ShapeCounts, covers: Mapping[Shape, Cover], progress: Progress
    ) -> None:
        edge_ids: dict[Motif, int] = {}
        self.candidates = sorted({p.motif for shape, _ in counts for p in covers[shape].picks})
        candidate_ids = {motif: i for i, motif in enumerate(self.candidates)}
        self.n_labels = max(1, len({label for shape, _ in counts for label in shape.labels}))
        slots: list[tuple[int, int, int]] = []
        slot_bits: list[float] = []
        claims: list[tuple[int, int, int]] = []
        size = len(self.candidates)
        usage, sends = [0] * size, [1] * size
        own_bits = [motif_bits(motif, self.n_labels) for motif in self.candidates]
        # Sorted, so that sums of floats do not depend on the order of the input.
        for shape, n in tracked(sorted(counts), "Counting motif occurrences", progress):
            graphs, first = counts[shape, n], len(slots)
            for u, v, count in shape.edges:
                motif = edge_motif(shape.labels, u, v)
                slots.append((edge_ids.setdefault(motif, len(edge_ids)), count, graphs))
                slot_bits.append(node_bits(n, len(motif.labels)))
            for motif, nodes, edges, times in covers[shape].picks:
                i = candidate_ids[motif]
                usage[i] += graphs * times
                sends[i] += graphs
                own_bits[i] += graphs * (node_bits(n, len(nodes)) + integer_bits(times))
                claims += [(i, first + edge, times) for edge in edges]

        self.edge_motifs = list(edge_ids)
        self.edge_bits = np.array([motif_bits(motif, self.n_labels) for motif in edge_ids])
        self.slot_edge, self.left, self.graphs = np.array(slots, np.int64).reshape(-1, 3).T.copy()
        self.slot_bits = np.array(slot_bits)
        self.edge_usage = sums(self.slot_edge, self.left * self.graphs, len(edge_ids))
        self.edge_sends = sums(self.slot_edge, self.graphs, len(edge_ids)) + 1
        self.usage, self.sends = np.array(usage, np.int64), np.array(sends, np.int64)
        self.own_bits = np.array(own_bits) - self.sends * np.log2(self.usage)
        self.added = np.zeros(size, bool)
        self._index_claims(*np.array(claims, np.int64).reshape(-1, 3).T)

    def _index_claims(self, candidate: Ints, slot: Ints, times: Ints) -> None:
        size = len(self.candidates)
        claim, first = groups(candidate, slot)
        self.claim_candidate, self.claim_slot = candidate[first], slot[first]
        self.claim_times = sums(claim, times, len(first))
        self.claim_share, first = groups(self.slot_edge[self.claim_slot], self.claim_candidate)
        self.share_candidate = self.claim_candidate[first]
        self.share_edge = self.slot_edge[self.claim_slot[first]]
        taken = self.claim_times * self.graphs[self.claim_slot]
        self.share_usage = sums(self.claim_share, taken, len(first))
        self.claims_of_candidate = _Index(self.claim_candidate, size)
        self.claims_on_slot = _Index(self.claim_slot, len(self.left))
        self.share_start = offsets(np.bincount(self.share_edge, minlength=len(self.edge_motifs)))

        # What adding each candidate would change, and each claim's and share's part in that.
        self.usage_change = self.usage - sums(self.claim_candidate, taken, size)
        self.sends_change = self.sends.astype(float)
        self.bits_change = self.own_bits.copy()
        self.claim_bits = np.zeros(len(taken))
        self.claim_freed = np.zeros(len(taken), np.int64)
        self.share_freed = np.zeros(len(first), np.int64)
        self.share_bits, self.share_sends = np.zeros(len(first)), np.zeros(len(first))
        self._price_claims(np.arange(len(taken)))
        for edge in range(len(self.edge_motifs)):
            self._price_shares(edge)

    def _slot_cost(self, slots: Ints, left: Ints) -> Floats:
        return self.graphs[slots] * (left > 0) * (self.slot_bits[slots] + _integer_bits(left))

    def _price_claims(self, claims: Ints) -> None:
        slots = self.claim_slot[claims]
        before = self.left[slots]
        after = before - self.claim_times[claims]
        bits = self._slot_cost(slots, after) - self._slot_cost(slots, before)
        freed = self.graphs[slots] * (after == 0)
        np.add.at(self.bits_change, self.claim_candidate[claims], bits - self.claim_bits[claims])
        np.add.at(self.share_freed, self.claim_share[claims], freed - self.claim_freed[claims])
        self.claim_bits[claims], self.claim_freed[claims] = bits, freed

    def _price_shares(self, edge: int) -> None:
        shares = slice(self.share_start[edge], self.share_start[edge + 1])
        usage, sends = self.edge_usage[edge], self.edge_sends[edge]
        usage_after = usage - self.share_usage[shares]
        stays = usage_after > 0
        sends_after = (sends - self.share_freed[shares]) * stays
        bits = sends * log2(max(usage, 1)) - sends_after * np.log2(np.maximum(usage_after, 1))
        bits -= self.edge_bits[edge] * ~stays
        candidates = self.share_candidate[shares]
        self.bits_change[candidates] += bits - self.share_bits[shares]
        self.sends_change[candidates] += sends_after - sends - self.share_sends[shares]
        self.share_bits[shares], self.share_sends[shares] = bits, sends_after - sends

    def _totals(self) -> tuple[int, int]:
        usage = self.edge_usage.sum() + self.usage[self.added].sum()
        sends = self.edge_sends[self.edge_usage > 0].sum() + self.sends[self.added].sum()
        return max(1, int(usage)), int(sends)

    def changes(self) -> Floats:
        """For each candidate, the change in L(MT, G) if it were added now."""
        usage, sends = self._totals()
        codes = (sends + self.sends_change) * np.log2(np.maximum(usage + self.usage_change, 1))
        return np.where(self.added, np.inf, codes - sends * log2(usage) + self.bits_change)

    def add(self, candidate: int) -> None:
        self.added[candidate] = True
        claims = self.claims_of_candidate[np.array([candidate])]
        slots, times = self.claim_slot[claims], self.claim_times[claims]
        edges = self.slot_edge[slots]
        self.left[slots] -= times
        np.subtract.at(self.edge_usage, edges, times * self.graphs[slots])
        np.subtract.at(self.edge_sends, edges, self.graphs[slots] * (self.left[slots] == 0))
        rivals = self.claims_on_slot[slots]
        self._price_claims(rivals[~self.added[self.claim_candidate[rivals]]])
        for edge in np.unique(edges).tolist():
            self._price_shares(edge)

    def total_bits(self) -> float:
        """L(MT, G) of the table so far."""
        usage, sends = self._totals()
        kept = self.edge_usage > 0
        edges = self.edge_bits[kept] - self.edge_sends[kept] * np.log2(self.edge_usage[kept])
        slots = self._slot_cost(np.arange(len(self.left)), self.left)
        rest = edges.sum() + slots.sum() + self.own_bits[self.added].sum()
        return float(integer_bits(self.n_labels) + sends * log2(usage) + rest)
