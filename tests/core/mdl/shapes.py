"""Random shapes, as the occurrences and multiplicities that the search takes."""

import math
import random

from codetect_core.mdl.occurrences import enumerate_occurrences
from tests import naive


def cases(count, max_size=10, **sizes):
    rng = random.Random(count)
    for _ in range(count):
        shape = naive.largest_shape(naive.random_graph(rng, **sizes))
        simple = enumerate_occurrences(shape, rng.randint(3, max_size), 1000).occurrences
        yield simple, [count for _, _, count in shape.edges]


def explicit_cases():
    for simple, counts in cases(200, nodes=5, edges=6):
        if sum(math.prod(counts[edge] for edge in edges) for edges in simple) < 150:
            yield simple, counts
