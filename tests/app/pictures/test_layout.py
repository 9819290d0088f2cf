import random
from itertools import combinations

import pytest

from codetect_app.pictures.layout import flow_layout
from tests import naive


@pytest.mark.parametrize("seed", range(5))
def test_no_two_nodes_overlap(seed):
    labels, edges = naive.structure(naive.random_graph(random.Random(seed), nodes=40, edges=50))
    cells = flow_layout(len(labels), [edge[:2] for edge in edges])
    assert all(abs(a[0] - b[0]) >= 1 or abs(a[1] - b[1]) >= 1 for a, b in combinations(cells, 2))


def test_money_flows_to_the_right():
    pairs = [(3, 1), (1, 0), (3, 0), (2, 0)]
    cells = flow_layout(4, pairs)
    assert all(cells[u][0] < cells[v][0] for u, v in pairs)
