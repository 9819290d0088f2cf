from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from codetect_core.results.ranking import Ranking, folded
from tests.samples import USUAL, ledger


def test_folding_keeps_the_first_of_each_kind():
    analysis = analyse(ledger(*USUAL), Settings())
    rows = Ranking(analysis).frame(folded(Ranking(analysis), Ranking(analysis).order))
    assert sorted(zip(rows["id"], rows["like_it"], strict=True)) == [
        ("0-0", 40),
        ("1-0", 30),
        ("2-0", 20),
    ]
