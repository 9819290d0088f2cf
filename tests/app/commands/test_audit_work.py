import json
import zipfile

import openpyxl
import pytest

from codetect_app.commands.cli import main
from tests.books import BANK, TRAVEL, entry, frame, ordinary
from tests.samples import records

REVIEWS = "id,status,note,misstated,evidence\nW,finding,Water is no travel,81.00,Bill 7\n"


@pytest.fixture(autouse=True)
def ledger(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    slip = entry("W", "2024-06-04", "City water 06/04", TRAVEL, BANK, 81)
    frame(ordinary() + slip).to_csv("j.csv", index=False)


def summary(file):
    return dict(openpyxl.load_workbook(file)["Summary"].values)


def test_from_the_engagement_to_both_sign_offs(tmp_path):
    (tmp_path / "reviews.csv").write_text(REVIEWS)
    command = ["audit", "j.csv", "--out", "w.xlsx", "--out", "r.html", "--out", "a.codetect"]
    command += ["--client", "A & B", "--materiality", "810", "--top", "3", "--sample", "4"]
    command += ["--reviews", "reviews.csv", "--conclusion", "Fine", "--why-open", "Low risk"]
    for signers, standing in ([], "Draft"), (["--reviewed-by", "bo"], "Signed off"):
        assert main([*command, "--prepared-by", "ann", *signers]) == 0
        facts = summary("w.xlsx")
        assert facts["Status"] == standing
        assert f'"standing">{standing}<' in (tmp_path / "r.html").read_text("utf-8")
        with zipfile.ZipFile("a.codetect") as archive:
            assert json.loads(archive.read("codetect-analysis.json"))["standing"] == standing
    assert (facts["Client"], facts["Selected"], facts["Misstated in all"]) == ("A & B", 7, 81)
    assert facts["Year end"] == "2024-12-31 (proposed from the ledger)"
    assert facts["Against materiality"] == "Not yet known: of 4 entries sampled, 4 are unreviewed."
    assert facts["Reviewer"].startswith("bo, ")
    (finding,) = records(openpyxl.load_workbook("w.xlsx")["Findings"])
    assert (finding["Id"], finding["Evidence"]) == ("W", "Bill 7")


def test_criteria_are_kept_for_the_next_run(capsys):
    options = ["--top", "3", "--sample", "4", "--sample-by", "monetary-unit", "--keyword", "rent"]
    assert main(["audit", "j.csv", *options, "--save-criteria", "c.json", "--out", "1.xlsx"]) == 0
    assert main(["audit", "j.csv", "--criteria", "c.json", "--out", "2.xlsx"]) == 0
    assert "Whole selection: 7 of" in capsys.readouterr().err
    first, second = (openpyxl.load_workbook(f"{n}.xlsx")["Selected entries"] for n in (1, 2))
    assert records(first) == records(second)
    assert summary("2.xlsx")["Keyword"].startswith("12 flagged")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("W,", "Z,", "row 2: there is no entry 'Z'"),
        ("finding", "odd", "row 2: the status 'odd'"),
        ("Water is no travel", "", "row 2: A finding needs a note"),
        ("81.00", "1.234", "row 2: '1.234' is not clearly an amount"),
        ("evidence", "seen", "its columns must be"),
    ],
)
def test_a_faulty_review_is_explained(old, new, cause, tmp_path, capsys):
    (tmp_path / "reviews.csv").write_text(REVIEWS.replace(old, new))
    assert main(["audit", "j.csv", "--reviews", "reviews.csv", "--out", "w.xlsx"]) == 2
    assert cause in capsys.readouterr().err
