import numpy as np
import pytest

from codetect_core.intake.ledger.sum_rows import Figures, lines_summed


def adds_up(debit, credit, totals, sections, row):
    """Try every start, for each side and for their difference."""
    starts = [at for at in range(row + 1) if at == 0 or sections[at] or totals[at - 1]]

    def is_sum(values):
        return any(values[at:row][~totals[at:row]].sum() == values[row] for at in starts)

    is_zero = debit[row] == credit[row] == 0
    by_difference = (is_zero or debit[row] != credit[row]) and is_sum(debit - credit)
    return by_difference or (not is_zero and is_sum(debit) and is_sum(credit))


@pytest.mark.parametrize("seed", range(30))
def test_sums_are_found_as_a_search_of_every_start_finds_them(seed):
    rng = np.random.default_rng(seed)
    debit, credit = rng.integers(4, size=(2, 40)) * (rng.random((2, 40)) < 0.6)
    totals, sections = rng.random((2, 40)) < 0.3
    found = lines_summed(Figures(debit, credit, np.zeros(40, bool)), totals, sections) >= 0
    expected = [totals[row] and adds_up(debit, credit, totals, sections, row) for row in range(40)]
    assert found.tolist() == expected
    assert 0 < found.sum() < totals.sum()
