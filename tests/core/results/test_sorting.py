import numpy as np
import pandas as pd
import pytest

from codetect_core import read
from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from codetect_core.results.ranking import Ranking
from codetect_core.results.sorting import sort_keys, sorted_by
from tests import books


@pytest.fixture(scope="module")
def analysis():
    return books.audited(books.entry("W", None, "", books.TRAVEL, books.BANK, 81))


@pytest.mark.parametrize("descending", [False, True])
@pytest.mark.parametrize("column", ["date", "amount", "description", "concern", "edges"])
def test_as_pandas_sorts_the_whole_ranking(analysis, column, descending):
    ranking = Ranking(analysis)
    frame = ranking.frame().set_index(ranking.order).replace("", np.nan)
    expected = frame.sort_values(column, ascending=not descending, kind="stable").index
    found = sorted_by(ranking.order, sort_keys(analysis, column), descending)
    assert found.tolist() == expected.tolist()


def test_ids_sort_by_their_numbers():
    ids = ["9", "10", "A2", "A11", "B1"]
    rows = [(name, account, n) for name in ids for account, n in [("a", 1), ("b", -1)]]
    analysis = analyse(
        read(pd.DataFrame(rows, columns=["entry_id", "account", "amount"])), Settings()
    )
    order = sorted_by(np.arange(5), sort_keys(analysis, "id"), descending=False)
    assert analysis.dataset.graphs["id"][order].tolist() == ids
