"""Which nodes get a box of their own, and which are gathered by label."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import chain

import networkx as nx

from codetect_core.results.marks import Pair

MAX_COLUMNS = 3


@dataclass(frozen=True)
class Room:
    """What one column can hold."""

    boxes: int
    named: int  # how many of them go to single nodes, once some must be gathered


OPENING = Room(boxes=8, named=4)
WHOLE = Room(boxes=170, named=150)
MOST_ARROWS = 600  # more would stall a browser
DENSE = Room(boxes=24, named=18)  # in place of the whole, for a graph with more edges than that


@dataclass(frozen=True, eq=False)
class Gathered:
    column: int
    nodes: tuple[int, ...]
    key: str = ""  # names a group of several nodes, so that it can be opened


def gather(
    labels: Sequence[str],
    edges: Sequence[Pair],
    focus: Sequence[Pair],
    marked: Collection[Pair],
    room: Room,
    opened: Collection[str] = (),
) -> dict[Pair, tuple[Gathered, Gathered]]:
    """The two boxes that each edge joins. `edges` and `focus` have the most important first.

    A small graph without circles runs through its columns. Any other has its sources in one
    column and its targets in a second, so a node that is both is drawn twice.
    """
    if column := _columns(edges, room):
        box = {v: Gathered(x, (v,)) for v, x in column.items()}
        return {(u, v): (box[u], box[v]) for u, v in edges}
    named: tuple[set[int], set[int]] = set(), set()
    for edge in focus:
        if all(end in own or len(own) < room.named for end, own in zip(edge, named, strict=True)):
            for end, own in zip(edge, named, strict=True):
                own.add(end)
    sources, targets = (
        _side(side, _by_label(side, edges, labels, named[side], marked), named[side], room, opened)
        for side in (0, 1)
    )
    return {(u, v): (sources[u], targets[v]) for u, v in edges}


def _columns(edges: Sequence[Pair], room: Room) -> dict[int, int]:
    """Each node's column, if the graph has no circle and fits."""
    if len(edges) > 2 * OPENING.boxes:
        return {}
    graph = nx.DiGraph(list(edges))
    if not nx.is_directed_acyclic_graph(graph):
        return {}
    columns = list(nx.topological_generations(graph))
    if len(columns) > MAX_COLUMNS or any(len(column) > room.boxes for column in columns):
        return {}
    return {v: x for x, column in enumerate(columns) for v in column}


def _by_label(
    side: int,
    edges: Sequence[Pair],
    labels: Sequence[str],
    named: set[int],
    marked: Collection[Pair],
) -> list[list[int]]:
    """A side's other nodes. The labels with most marked nodes come first."""
    groups = defaultdict(list)
    for v in dict.fromkeys(edge[side] for edge in edges):
        if v not in named:
            groups[labels[v]].append(v)
    marked_ends = {edge[side] for edge in marked}
    return sorted(groups.values(), key=lambda group: -len(marked_ends.intersection(group)))


def _side(
    side: int, groups: list[list[int]], named: set[int], room: Room, opened: Collection[str]
) -> dict[int, Gathered]:
    box = {v: Gathered(side, (v,)) for v in chain(named, *groups)}
    if len(box) <= room.boxes:
        return box
    free = room.boxes - len(named)
    if len(groups) > free:  # the least important labels share the last box
        groups[free - 1 :] = [[v for group in groups[free - 1 :] for v in group]]
    for group in groups:
        # An opened group shows its first members, and any that are left form a new one.
        while group and f"{side}-{group[0]}" in opened:
            group = group[WHOLE.named :]
        if len(group) > 1:
            box |= dict.fromkeys(group, Gathered(side, tuple(group), f"{side}-{group[0]}"))
    return box
