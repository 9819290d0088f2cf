"""Simple occurrences: the connected induced subgraphs of a shape (paper, section 5.1)."""

from collections.abc import Iterator
from typing import NamedTuple

from codetect_core.mdl.shapes import Shape

Occurrence = tuple[int, ...]  # indices into the shape's edges
MIN_SIZE = 3


class Enumeration(NamedTuple):
    occurrences: list[Occurrence]
    size_reached: int  # the largest motif size searched in full; 2 if only some triples were
    complete: bool  # whether the budget left nothing out


def set_bits(mask: int) -> Iterator[int]:
    while mask:
        top = mask.bit_length() - 1
        yield top
        mask ^= 1 << top


def enumerate_occurrences(shape: Shape, max_size: int, budget: int) -> Enumeration:
    """Go up one size at a time, and stop before the size that would exceed the budget.

    This is Wernicke's ESU by levels. It reaches each node set once, so the next level's size is
    known before it is built.
    """
    n = len(shape.labels)
    if n < MIN_SIZE:
        return Enumeration([], n, True)
    links: list[dict[int, Occurrence]] = [{} for _ in range(n)]
    loops: list[Occurrence] = [()] * n
    adjacent = [0] * n
    for index, (u, v, _) in enumerate(shape.edges):
        if u == v:
            loops[u] = (index,)
        else:
            links[u][v] = links[v][u] = (*links[u].get(v, ()), index)
            adjacent[u] |= 1 << v
            adjacent[v] |= 1 << u

    # A row holds members, edges, nodes that may extend it, and nodes never to offer again.
    level = [
        (1 << v, loops[v], adjacent[v] >> (v + 1) << (v + 1), adjacent[v] | ((2 << v) - 1))
        for v in range(n)
    ]
    found: list[Occurrence] = []
    for size in range(2, min(n, max_size) + 1):
        if size >= MIN_SIZE and len(found) + sum(row[2].bit_count() for row in level) > budget:
            return Enumeration(found or _spread_triples(links, loops, budget), size - 1, False)
        grown = []
        for members, edges, offers, seen in level:
            while offers:
                new = offers.bit_length() - 1
                bit = 1 << new
                offers ^= bit
                around, joined = adjacent[new], edges + loops[new]
                attached = around & members
                while attached:
                    member = attached.bit_length() - 1
                    attached ^= 1 << member
                    joined += links[new][member]
                grown.append((members | bit, joined, offers | (around & ~seen), seen | around))
        level = grown
        if size >= MIN_SIZE:
            found += [row[1] for row in level]
    return Enumeration(found, min(n, max_size), True)


def _spread_triples(
    links: list[dict[int, Occurrence]], loops: list[Occurrence], budget: int
) -> list[Occurrence]:
    """Triples that share as few edges as possible: each node with its neighbours two by two."""
    found: dict[frozenset[int], Occurrence] = {}
    neighbours = [sorted(own) for own in links]
    for gap in range(1, max(map(len, neighbours))):
        for turn in (0, 1):
            for centre, around in enumerate(neighbours):
                for i in range(len(around) - gap):
                    if i // gap % 2 == turn:
                        a, b = around[i], around[i + gap]
                        edges = links[centre][a] + links[centre][b] + links[a].get(b, ())
                        edges += loops[centre] + loops[a] + loops[b]
                        found.setdefault(frozenset((centre, a, b)), edges)
                        if len(found) == budget:
                            return list(found.values())
    return list(found.values())
