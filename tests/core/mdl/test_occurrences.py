import random

import networkx as nx

from codetect_core.mdl.cover import Settings, cover_shape
from codetect_core.mdl.occurrences import enumerate_occurrences
from tests import naive


def test_occurrences_are_the_connected_induced_subgraphs():
    rng = random.Random(0)
    for _ in range(60):
        shape = naive.largest_shape(naive.random_graph(rng, nodes=8, edges=14))
        found = enumerate_occurrences(shape, 10, 1000).occurrences
        assert sorted(map(sorted, found)) == sorted(map(sorted, naive.occurrences(shape)))


def test_default_budget_searches_ten_nodes_in_full():
    shape = naive.largest_shape(nx.complete_graph(10, nx.DiGraph))
    found = enumerate_occurrences(shape, 10, Settings().budget)
    assert (len(found.occurrences), found.size_reached, found.complete) == (968, 10, True)


def test_search_stops_before_the_size_that_exceeds_the_budget():
    shape = naive.largest_shape(nx.star_graph(15).to_directed())
    found = enumerate_occurrences(shape, 10, 1000)
    assert (len(found.occurrences), found.size_reached, found.complete) == (105 + 455, 4, False)


def test_triples_over_budget_still_reach_every_leaf():
    shape = naive.largest_shape(nx.DiGraph((0, leaf) for leaf in range(1, 201)))
    cover = cover_shape(shape, Settings())
    assert (len(cover.picks), cover.size_reached, cover.complete) == (100, 2, False)
