"""Section 5.1, step 1 for one shape: its non-overlapping motif occurrences."""

from dataclasses import dataclass
from typing import NamedTuple

from codetect_core.base.errors import InputError
from codetect_core.mdl.greedy import unweighted_mis, weighted_mis
from codetect_core.mdl.occurrences import MIN_SIZE, enumerate_occurrences
from codetect_core.mdl.shapes import Motif, Shape, as_motif

MAX_SIZE = 10
MAX_BUDGET = 20_000  # overlap masks take budget² bits


@dataclass(frozen=True)
class Settings:
    max_motif_size: int = MAX_SIZE
    weighted: bool = True
    budget: int = 1000  # ten nodes have at most 968 connected subgraphs of three or more

    def __post_init__(self) -> None:
        for name, low, high in ("max_motif_size", MIN_SIZE, MAX_SIZE), ("budget", 1, MAX_BUDGET):
            value = getattr(self, name)
            if type(value) is not int or not low <= value <= high:
                raise InputError(f"{name} must be a whole number from {low} to {high}: {value!r}")
        if not isinstance(self.weighted, bool):
            raise InputError(f"weighted must be True or False: {self.weighted!r}")


class Pick(NamedTuple):
    """A motif taken some number of times on one node set."""

    motif: Motif
    nodes: tuple[int, ...]  # the shape's node at each position of the motif
    edges: tuple[int, ...]  # indices into the shape's edges
    times: int  # equation 7


class Cover(NamedTuple):
    picks: tuple[Pick, ...]
    size_reached: int
    complete: bool


def cover_shape(shape: Shape, settings: Settings) -> Cover:
    """The output of algorithm 4. Its motifs are the candidates of equation 18."""
    found = enumerate_occurrences(shape, settings.max_motif_size, settings.budget)
    picks = []
    if found.occurrences:
        search = weighted_mis if settings.weighted else unweighted_mis
        taken = search(found.occurrences, [count for _, _, count in shape.edges])
        for index, times in sorted(taken.items()):
            indices = tuple(sorted(found.occurrences[index]))
            edges = [shape.edges[i] for i in indices]
            nodes = sorted({v for edge in edges for v in edge[:2]})
            motif, placed = as_motif(shape.labels, nodes, edges)
            picks.append(Pick(motif, placed, indices, times))
    return Cover(tuple(picks), found.size_reached, found.complete)
