"""Which graphs of a database are alike, so that costly work is done once for each.

Graphs with the same nodes and edges are one *pattern*. Patterns that differ in node names alone
are one *layout*. A layout's components are *shapes*, which different layouts share.
"""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from codetect_core.base.arrays import Ints, sums
from codetect_core.base.progress import Progress, silent, tracked
from codetect_core.graphs.database import GraphDatabase
from codetect_core.mdl.shapes import Component, Shape, components

ShapeCounts = Counter[tuple[Shape, int]]
"""Components by shape and by the node count of their graph: all that the table search needs."""


@dataclass(frozen=True, eq=False)
class Census:
    pattern_of_graph: Ints
    patterns: GraphDatabase  # one graph per pattern
    pattern_sizes: Ints  # graphs per pattern
    layout_of_pattern: Ints
    layouts: list[list[Component]]

    @property
    def layout_sizes(self) -> Ints:
        return sums(self.layout_of_pattern, self.pattern_sizes, len(self.layouts))

    def shapes(self) -> list[Shape]:
        return list(dict.fromkeys(part.shape for layout in self.layouts for part in layout))

    def shape_counts(self) -> ShapeCounts:
        counts: ShapeCounts = Counter()
        for layout, graphs in zip(self.layouts, self.layout_sizes.tolist(), strict=True):
            n_nodes = node_count(layout)
            for part in layout:
                counts[part.shape, n_nodes] += graphs
        return counts


def node_count(layout: list[Component]) -> int:
    return sum(len(part.nodes) for part in layout)


def take_census(database: GraphDatabase, progress: Progress = silent) -> Census:
    progress("Grouping graphs of one shape", 0, 0)
    pattern_of_graph, examples = database.alike(by_name=True)
    patterns = database.take(examples)
    layout_of_pattern, examples = patterns.alike(by_name=False)
    structures = tracked(patterns.structures(examples), "Grouping graphs of one shape", progress)
    return Census(
        pattern_of_graph=pattern_of_graph,
        patterns=patterns,
        pattern_sizes=np.bincount(pattern_of_graph, minlength=len(patterns)),
        layout_of_pattern=layout_of_pattern,
        layouts=[components(labels, edges) for labels, edges in structures],
    )
