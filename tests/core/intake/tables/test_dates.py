import pytest

from codetect_core import InputError
from tests.samples import HEAD, PAIR


def test_ambiguous_dates_are_asked_about(load):
    text = HEAD + PAIR.format(1, "01/02/2024", 5)
    with pytest.raises(InputError, match=r"f0.csv, row 2: '01/02/2024' is ambiguous.*--dates"):
        load(text)
    assert [load(text, dates=order).graphs["date"][0].month for order in ("dmy", "mdy")] == [2, 1]
    with pytest.raises(InputError, match=r"row 4.*month first.*row 2.*day first"):
        load(HEAD + PAIR.format(1, "13/02/2024", 5) + PAIR.format(2, "02/13/2024", 5))


def test_an_unreadable_date_is_kept_and_told(load):
    dataset = load(HEAD + PAIR.format(1, "2024-02-30", 5) + PAIR.format(2, "3 août 2024", 5))
    assert dataset.graphs["date"].astype("str").fillna("").tolist() == ["", "2024-08-03"]
    assert "'2024-02-30': 2 (first: f0.csv, row 2)" in str(dataset)
