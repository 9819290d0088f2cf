import random

import pytest

from codetect_core.intake.files.delimited import _read_fast, _read_slowly
from tests import writers
from tests.samples import CELLS


def test_an_unclosed_quote_swallows_no_row(load):
    text = (
        'entry,memo,account,amount\n1,"5 inch,A,5\n1,ok,B,-5\n2,"two\nlines",A,1\n2,"a, b",B,-1\n'
    )
    assert load(text).lines["description"].tolist() == ['"5 inch', "ok", "two\nlines", "a, b"]


@pytest.mark.parametrize("seed", range(40))
def test_ragged_files_read_the_same_both_ways(seed):
    rng = random.Random(seed)
    rows = [rng.choices(CELLS, k=rng.choice([4] * 12 + [0, 1, 2, 6])) for _ in range(20)]
    data = writers.as_text([*rows, list("last")]).encode()
    fast, slow = (read("f", data, ",", 4) for read in (_read_fast, _read_slowly))
    assert [c.to_pylist() for c in fast.columns] == [c.to_pylist() for c in slow.columns]


@pytest.mark.parametrize(
    "memo", ["a, b\n" * 201 + "c", "line\n" * 410 + "c", "x" * 200_000], ids=len
)
def test_a_long_quoted_cell_stays_one_cell(memo, load):
    rows = [
        [n, account, amount, "m"] for n in range(30) for account, amount in (("A", 5), ("B", -5))
    ]
    rows[2][3] = memo
    dataset = load(writers.as_text([["entry", "account", "amount", "memo"], *rows]))
    assert (len(dataset), dataset.lines["description"].max(), len(dataset.lines)) == (
        30,
        max(memo, "m"),
        60,
    )
    assert memo in dataset.lines["description"].tolist()
