import pytest

from codetect_core import read
from codetect_core.mdl.cover import Settings
from codetect_core.results.corrections import Corrections
from codetect_core.results.priorities import audit
from tests.books import BANK, SUSPENSE, TRAVEL, WATER, entry, frame, ordinary

RIGHT = [[WATER, 8117], [BANK, -8117]]


@pytest.mark.parametrize(
    ("postings", "doubted", "corrected"),
    [
        ([(TRAVEL, BANK, 81.17)], [True, False], RIGHT),
        ([(BANK, WATER, 81.17)], [True, True], RIGHT[::-1]),
        ([(WATER, BANK, 8117)], [True, True], RIGHT),
        (
            [(WATER, BANK, 81.17), (SUSPENSE, SUSPENSE, 81.17)],
            [False, False, True, True],
            [*RIGHT, [SUSPENSE, 0], [SUSPENSE, 0]],
        ),
    ],
)
def test_the_correction_is_the_ordinary_entry(postings, doubted, corrected):
    rows = [row for own in postings for row in entry("X", "2024-06-12", "City water", *own)]
    dataset = read(frame(ordinary() + rows))
    corrections, graph = Corrections(audit(dataset, Settings())), dataset.find("X")
    assert corrections.doubted(graph).tolist() == doubted
    assert corrections.corrected(graph).to_numpy().tolist() == corrected
