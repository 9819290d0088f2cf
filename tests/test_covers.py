import math
import random

import networkx as nx
import pytest

from codetect_core import Cancelled
from codetect_core.mdl import pool
from codetect_core.mdl.cover import Settings, cover_shape
from codetect_core.mdl.greedy import unweighted_mis, weighted_mis
from codetect_core.mdl.occurrences import enumerate_occurrences
from codetect_core.mdl.overlap import OccurrenceGraph
from tests import naive

SEARCHES = [(True, weighted_mis), (False, unweighted_mis)]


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


def test_degree_formula_matches_the_explicit_occurrence_graph():
    checked = 0
    for simple, counts in explicit_cases():
        implicit = OccurrenceGraph(simple, counts)
        for (index, _), degree in naive.occurrence_graph(simple, counts).degree:
            assert implicit.degree(implicit.given.index(index)) == degree
            checked += 1
    assert checked > 500


def test_degree_does_not_overflow():
    assert OccurrenceGraph([tuple(range(12))], [900] * 12).degree(0) == 900**12 - 899**12 - 1


@pytest.mark.parametrize(("weighted", "search"), SEARCHES)
def test_greedy_matches_the_explicit_occurrence_graph(weighted, search):
    for simple, counts in explicit_cases():
        assert search(simple, counts) == naive.greedy_on_explicit_graph(simple, counts, weighted)


@pytest.mark.parametrize(("weighted", "search"), SEARCHES)
@pytest.mark.parametrize("multiplicity", [2, 6, 40])
def test_repeated_picks_match_single_picks(weighted, search, multiplicity):
    for simple, counts in cases(150, max_size=5, nodes=9, edges=12, multiplicity=multiplicity):
        assert search(simple, counts) == naive.greedy_one_at_a_time(simple, counts, weighted)


@pytest.fixture
def many_shapes(monkeypatch):
    monkeypatch.setattr(pool, "WORK_PER_BATCH", 100)
    rng = random.Random(3)
    return list({naive.largest_shape(naive.random_graph(rng, labels="Aé한")) for _ in range(200)})


def test_workers_give_the_covers_of_one_process(many_shapes):
    alone = {shape: cover_shape(shape, Settings()) for shape in many_shapes}
    assert pool.cover_shapes(many_shapes, Settings(), n_jobs=2) == alone


def test_cancelling_stops_the_workers(many_shapes, monkeypatch):
    children, start = [], pool._start_worker
    monkeypatch.setattr(pool, "_start_worker", lambda: children.append(start()) or children[-1])

    def cancel(*_):
        raise Cancelled

    with pytest.raises(Cancelled):
        pool.cover_shapes(many_shapes, Settings(), cancel, n_jobs=2)
    assert [child.poll() is not None for child in children] == [True, True]
