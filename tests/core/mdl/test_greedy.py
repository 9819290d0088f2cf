import pytest

from codetect_core.mdl.greedy import unweighted_mis, weighted_mis
from tests import naive
from tests.core.mdl.shapes import cases, explicit_cases

SEARCHES = [(True, weighted_mis), (False, unweighted_mis)]


@pytest.mark.parametrize(("weighted", "search"), SEARCHES)
def test_greedy_matches_the_explicit_occurrence_graph(weighted, search):
    for simple, counts in explicit_cases():
        assert search(simple, counts) == naive.greedy_on_explicit_graph(simple, counts, weighted)


@pytest.mark.parametrize(("weighted", "search"), SEARCHES)
@pytest.mark.parametrize("multiplicity", [2, 6, 40])
def test_repeated_picks_match_single_picks(weighted, search, multiplicity):
    for simple, counts in cases(150, max_size=5, nodes=9, edges=12, multiplicity=multiplicity):
        assert search(simple, counts) == naive.greedy_one_at_a_time(simple, counts, weighted)
