import re

import pytest

from codetect_app.demos.catalog import DEMOS
from codetect_app.demos.tours import tour_of
from codetect_app.frame.navigation import PAGES
from codetect_core.results.ranking import Ranking


@pytest.mark.parametrize("demo_id", list(DEMOS))
def test_a_stop_quotes_the_rank_of_the_graph_that_it_opens(analysed, demo_id, request, monkeypatch):
    if demo_id == "demo-enron":
        monkeypatch.setenv("CODETECT_ENRON_DIR", str(request.getfixturevalue("shared") / "enron"))
    analysis = analysed(demo_id)
    stops, rank = tour_of(analysis, DEMOS[demo_id]), Ranking(analysis).rank
    assert stops[0].page == "ranking"
    assert {stop.page for stop in stops} <= set(PAGES)
    (revealing,) = [stop for stop in stops if stop.reveals]
    assert ("Nothing was planted" in revealing.text) == (demo_id == "demo-enron")
    assert max(len(stop.text) for stop in stops) < 240  # two lines of the bar
    opened = [stop for stop in stops if stop.page == "graph"]
    quoted = [int(re.search(r"[Rr]ank (\d+)", stop.text.replace(",", ""))[1]) for stop in opened]
    assert quoted == [rank[stop.graph] for stop in opened]
    assert quoted[0] == 1
