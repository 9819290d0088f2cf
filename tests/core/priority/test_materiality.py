import pytest

from codetect_core import InputError
from codetect_core.priority.materiality import Materiality
from tests.books import BANK, RENT, TRAVEL, audited, entry


def test_priority_leans_on_the_amounts_that_are_given():
    small = entry("S", "2024-06-04", "City water 06/04", TRAVEL, BANK, 80)
    large = entry("L", "2024-06-04", "Office rent", RENT, BANK, 123_456)
    plain, leaning = (
        audited(small, large),
        audited(small, large, materiality=Materiality(1280, 100)),
    )
    gain = leaning.per_graph("priority") - plain.per_graph("priority")
    assert gain[[plain.dataset.find(name) for name in "SL"]] == pytest.approx([-8, 3], abs=0.001)


@pytest.mark.parametrize("amounts", [(0, None), (float("nan"), None), (None, -1), (10, 20)])
def test_amounts_that_make_no_sense(amounts):
    with pytest.raises(InputError):
        Materiality(*amounts)
