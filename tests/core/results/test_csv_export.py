import csv
import io
import random

import pandas as pd

from codetect_app.commands.cli import main
from codetect_core.results.csv_export import csv_chunks
from tests.samples import CELLS, TEXTS


def test_csv_text_cannot_run(hostile_ledger, tmp_path):
    main(["score", hostile_ledger, "--out", str(tmp_path / "r.csv")])
    rows = csv.DictReader((tmp_path / "r.csv").read_text("utf-8").splitlines())
    assert {row["description"] for row in rows} == {"'" + text for text in TEXTS[:4]} | set(
        TEXTS[4:]
    )


def test_csv_reads_back():
    rng = random.Random(0)
    rows = [(i, rng.choice([*CELLS, "two\nlines"]), rng.randrange(10**9) / 1e4) for i in range(200)]
    frame = pd.DataFrame(rows, columns=["n", "text", "score"]).assign(date=pd.NaT)
    text = b"".join(csv_chunks([frame[:0], frame[:70], frame[70:]])).decode()
    expected = [[str(n), words, f"{score:.4f}", ""] for n, words, score in rows]
    assert list(csv.reader(io.StringIO(text))) == [list(frame), *expected]
