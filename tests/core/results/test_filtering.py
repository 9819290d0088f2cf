import numpy as np
import pytest

from codetect_core import read
from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from codetect_core.results.filtering import Filter
from tests import french_books, naive
from tests.books import BANK, RENT, TRAVEL, audited, entry


@pytest.fixture(scope="module")
def analysis():
    whole = entry("Whole", "2024-06-04", "Lease", RENT, BANK, 153_047)
    split = [("Split", "2024-06-05", "Lease", *line) for line in [(RENT, 153_047), (TRAVEL, 3)]]
    split += [
        ("Split", "2024-06-05", "Lease", BANK, -150_000),
        ("Split", "2024-06-05", "", BANK, -3050),
    ]
    return audited(whole, split)


def found(analysis, **conditions):
    return analysis.dataset.graphs["id"][Filter(**conditions).mask(analysis)].tolist()


@pytest.mark.parametrize("text", ["153047", "153,047.00", "153.047,00", "153 047", "-$153,047"])
def test_an_amount_is_found_however_it_is_written(analysis, text):
    assert found(analysis, text=text) == ["Split", "Whole"]


def test_an_entrys_total_is_found_and_a_near_miss_is_not(analysis):
    assert found(analysis, text="153,050") == ["Split"]
    assert found(analysis, text="153,047.001") == found(analysis, text="9" * 30) == []


@pytest.mark.parametrize("seed", range(3))
def test_a_search_finds_the_entries_that_have_the_text_on_any_line(seed):
    lines = naive.clean(naive.random_ledger(seed))
    texts = np.random.default_rng(seed).choice(["", "Oil", "Oil", "Tea"], len(lines))
    analysis = analyse(read(lines.assign(description=texts)), Settings())
    for text in "Oil", "Tea":
        assert found(analysis, text=text.upper()) == sorted(set(lines["entry_id"][texts == text]))


def test_a_side_holds_for_the_account(analysis):
    assert found(analysis, accounts=(TRAVEL,), side="debit", text="lease") == ["Split"]
    assert found(analysis, accounts=(TRAVEL,), side="credit") == []


def test_a_concern_goes_by_its_value_or_its_plain_name():
    analysis = french_books.audited()
    for name in "Layering", "Needless detour":
        assert found(analysis, concerns=(name,)) == ["DETOUR"]
        assert Filter(concerns=(name,)).describe(analysis) == "with the concern “Needless detour”"
