import pytest

from codetect_core import read
from codetect_core.mdl.cover import Settings
from codetect_core.results.contrast import contrast
from codetect_core.results.priorities import audit
from codetect_core.results.ranking import Ranking
from codetect_core.results.timeline import PERIODS, highest_peak, opening_score, scores_by_period
from tests import naive


@pytest.mark.parametrize("period", PERIODS)
def test_the_highest_peak_holds_rank_1(period):
    analysis = audit(read(naive.clean(naive.random_ledger(2, entries=90))), Settings())
    assert opening_score(analysis) == "priority"
    for score in analysis.scores:
        peak = highest_peak(analysis, score, period, "highest")
        highest = scores_by_period(analysis, score, period)["highest"]
        assert highest[peak] == highest.max()
        assert (
            contrast(analysis, score, period, peak).graphs[0] == Ranking(analysis, score).order[0]
        )
