import numpy as np
import pytest

from codetect_core.priority.related.earlier import latest_before


@pytest.mark.parametrize("seed", range(20))
def test_latest_before_agrees_with_trying_every_pair(seed):
    offered, asked, day = np.random.default_rng(seed).integers(6, size=(3, 30))
    may_offer = np.random.default_rng(seed + 100).random(30) < 0.8
    expected = []
    for i in range(30):
        earlier = [
            (day[j], j)
            for j in np.flatnonzero(may_offer)
            if offered[j] == asked[i] and (day[j], j) < (day[i], i)
        ]
        expected.append(max([x for x in earlier if day[i] - x[0] <= 2], default=(0, -1))[1])
    assert latest_before(offered, asked, day, 2, may_offer=may_offer).tolist() == expected
