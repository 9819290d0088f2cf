from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from codetect_core.results.ranking import Ranking, folded
from tests import french_books
from tests.samples import USUAL, ledger


def test_folding_keeps_the_first_of_each_kind():
    analysis = analyse(ledger(*USUAL), Settings())
    rows = Ranking(analysis).frame(folded(Ranking(analysis), Ranking(analysis).order))
    assert sorted(zip(rows["id"], rows["like_it"], strict=True)) == [
        ("0-0", 40),
        ("1-0", 30),
        ("2-0", 20),
    ]


def test_two_suppliers_overpaid_are_two_rows():
    analysis = french_books.audited()
    one, other = map(analysis.dataset.find, ["OVER1", "OVER2"])
    assert set(analysis.priorities.verdicts["concern"][[one, other]]) == {"Supplier overpaid"}
    assert analysis.pattern_of_graph[one] == analysis.pattern_of_graph[other]
    assert analysis.alike("priority")[one] != analysis.alike("priority")[other]
