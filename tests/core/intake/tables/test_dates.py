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


def days_read(load, written, **options):
    dataset = load(
        HEAD + "".join(PAIR.format(n, day, 5) for n, day in enumerate(written)), **options
    )
    return dataset.graphs["date"].dt.strftime("%m-%d").tolist(), "swapped back" in str(dataset)


@pytest.mark.parametrize("text", ["16/03/2024", "03/16/2024"])
def test_half_swapped_dates_are_swapped_back_on_evidence(text, load):
    right = ["03-04", "03-11", "03-16", "04-05"]
    assert days_read(load, ["2024-04-03", "2024-11-03", text, "2024-05-04"]) == (right, True)
    assert days_read(load, ["2024-03-04", "2024-03-11", text, "2024-04-05"]) == (right, False)


def test_half_swapped_dates_are_asked_about_without_evidence(load):
    written = ["16/01/2024", "2024-03-02"]
    with pytest.raises(InputError, match="row 4: a spreadsheet may have swapped"):
        days_read(load, written)
    assert days_read(load, written, dates="dmy") == (["01-16", "02-03"], True)
    assert days_read(load, written, dates="ymd") == (["01-16", "03-02"], False)


def test_japanese_eras(load):
    assert days_read(load, ["R.06/05/07", "令和6年5月8日"])[0] == ["05-07", "05-08"]
    assert load(HEAD + PAIR.format(1, "H31.4.30", 5)).graphs["date"][0].year == 2019
