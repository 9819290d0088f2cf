"""Parsing and writing text by columns, against doing it cell by cell."""

import csv
import io
import random
from decimal import Decimal

import pandas as pd
import pytest

from codetect_core.intake.files.delimited import _read_fast, _read_slowly
from codetect_core.intake.tables.amounts import NumberColumn
from codetect_core.results.csv_export import csv_chunks
from tests import writers

CELLS = ["", "a", " b ", "1,5", 'say "hi"', "é;ü", "x\ty", "007"]


@pytest.mark.parametrize("seed", range(40))
def test_ragged_files_read_the_same_both_ways(seed):
    rng = random.Random(seed)
    rows = [rng.choices(CELLS, k=rng.choice([4] * 12 + [0, 1, 2, 6])) for _ in range(20)]
    data = writers.as_text([*rows, list("last")]).encode()
    fast, slow = (read("f", data, ",", 4) for read in (_read_fast, _read_slowly))
    assert [c.to_pylist() for c in fast.columns] == [c.to_pylist() for c in slow.columns]


@pytest.mark.parametrize("style", writers.NUMBERS)
def test_amounts_are_exact(style):
    rng = random.Random(0)
    amounts = [Decimal(rng.randint(-(10 ** rng.randint(0, 15)), 10**6)) / 100 for _ in range(500)]
    column = NumberColumn(pd.Series(map(writers.NUMBERS[style], amounts), dtype="str"))
    (mark,) = column.marks
    assert column.read(mark).units.tolist() == [amount * 10_000 for amount in amounts]


def test_csv_reads_back():
    rng = random.Random(0)
    rows = [(i, rng.choice([*CELLS, "two\nlines"]), rng.randrange(10**9) / 1e4) for i in range(200)]
    frame = pd.DataFrame(rows, columns=["n", "text", "score"]).assign(date=pd.NaT)
    text = b"".join(csv_chunks([frame[:0], frame[:70], frame[70:]])).decode()
    expected = [[str(n), words, f"{score:.4f}", ""] for n, words, score in rows]
    assert list(csv.reader(io.StringIO(text))) == [list(frame), *expected]
