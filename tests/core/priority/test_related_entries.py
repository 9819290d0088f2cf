import numpy as np
import pytest
from codetect_core.priority.related_entries import latest_before

from tests.books import BANK, TRAVEL, WATER, entry, ranked

WRONG = entry("X", "2024-06-12", "City water", TRAVEL, BANK, 81.17)


@pytest.mark.parametrize("seed", range(20))
def test_latest_before_agrees_with_trying_every_pair(seed):
    offered, asked, day = np.random.default_rng(seed).integers(6, size=(3, 30))
    expected = []
    for i in range(30):
        earlier = [
            (day[j], j) for j in range(30) if offered[j] == asked[i] and (day[j], j) < (day[i], i)
        ]
        expected.append(max([x for x in earlier if day[i] - x[0] <= 2], default=(0, -1))[1])
    assert latest_before(offered, asked, day, 2).tolist() == expected


@pytest.mark.parametrize(
    ("debit", "told"),
    [(BANK, "reverses it."), (WATER, "moves the amount of it to another account.")],
)
def test_an_entry_that_was_put_right_says_so_and_matters_less(debit, told):
    ranking = ranked(WRONG, entry("Y", "2024-06-20", "Put right", debit, TRAVEL, 81.17))
    assert ranking.loc["X", "reason"].endswith(f"Entry Y of 2024-06-20 {told}")
    assert ranking.loc["X", "priority"] < ranked(WRONG).loc["X", "priority"]
