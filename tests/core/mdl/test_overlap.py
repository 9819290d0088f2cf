from codetect_core.mdl.overlap import OccurrenceGraph
from tests import naive
from tests.core.mdl.shapes import explicit_cases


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
