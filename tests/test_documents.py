"""The Excel workpaper, the HTML report and CSV."""

import csv
from datetime import datetime
from html.parser import HTMLParser

import openpyxl
import pytest

from codetect_app.commands.cli import main
from codetect_core.audit.review import Change
from codetect_core.storage.store import Store
from tests import naive

TEXTS = ["=1+1", "+1", "-1", "@SUM(A1)", "<script>alert(1)</script>", "http://example.invalid"]


@pytest.fixture
def ledger(tmp_path):
    lines = naive.clean(naive.random_ledger(0, entries=60))
    lines["description"] = [TEXTS[int(entry[1:]) % len(TEXTS)] for entry in lines["entry_id"]]
    lines.assign(account_name=TEXTS[4]).to_csv(tmp_path / "j.csv", index=False)
    return str(tmp_path / "j.csv")


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_workpaper_is_typed_and_holds_no_formula(ledger, tmp_path):
    assert main(["score", ledger, "--out", str(tmp_path / "w.xlsx"), "--rationale", "=why"]) == 0
    book = openpyxl.load_workbook(tmp_path / "w.xlsx")
    summary, entries = dict(book["Summary"].values), records(book["Selected entries"])
    assert (summary["Entries"], summary["Rationale"], len(entries)) == (60, "=why", 50)
    assert summary["Total debits"] == naive.random_ledger(0, 60)["cents"].clip(lower=0).sum() / 100
    assert summary["Infrequent poster"].startswith("Not available")
    assert {entry["Description"] for entry in entries} == set(TEXTS)
    assert isinstance(entries[0]["Date"], datetime)
    assert isinstance(entries[0]["Surprise"], float)
    assert {line["Id"] for line in records(book["Lines"])} == {entry["Id"] for entry in entries}
    assert len(records(book["Files"])[0]["SHA-256"]) == 64
    assert {"Account types", "Motifs"} < set(book.sheetnames)
    cells = [cell for sheet in book for row in sheet.rows for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]


def test_csv_text_cannot_run(ledger, tmp_path):
    main(["score", ledger, "--out", str(tmp_path / "r.csv")])
    rows = csv.DictReader((tmp_path / "r.csv").read_text("utf-8").splitlines())
    assert {row["description"] for row in rows} == {"'" + text for text in TEXTS[:4]} | set(
        TEXTS[4:]
    )


class Page(HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.tags, self.attributes, self.text = [], set(), ""
        self.feed(file.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes |= dict(attributes).keys()

    def handle_data(self, data):
        self.text += data


def test_reviews_reach_both_documents_from_the_command_line(ledger, tmp_path):
    assert (
        main(["score", ledger, "--save", "Client", "--top", "2", "--out", str(tmp_path / "0.html")])
        == 0
    )
    assert Page(tmp_path / "0.html").tags.count("article") == 2
    changes = [Change("E007", "note", TEXTS[4]), Change("E007", "status", "Finding")]
    Store().all()[0].record(changes, "ann")
    assert main(["export", "Client", "--out", str(tmp_path / "a.codetect")]) == 0
    for out in "r.html", "w.xlsx":
        assert main(["export", str(tmp_path / "a.codetect"), "--out", str(tmp_path / out)]) == 0
    page = Page(tmp_path / "r.html")
    assert (page.tags.count("article"), page.tags.count("svg")) == (1, 2)
    assert f"{TEXTS[4]} (ann, " in page.text
    assert not {"script", "src", "href"} & {*page.tags, *page.attributes}
    entries = records(openpyxl.load_workbook(tmp_path / "w.xlsx")["Selected entries"])
    assert [(e["Id"], e["Reviewer"]) for e in entries if e["Status"] == "Finding"] == [
        ("E007", "ann")
    ]


def test_other_graphs_export_too(tmp_path):
    (tmp_path / "e.csv").write_text("graph_id,source,target\ng,a,b\nh,a,a\n")
    outs = [word for name in ("r.html", "w.xlsx") for word in ("--out", str(tmp_path / name))]
    assert main(["score", str(tmp_path / "e.csv"), *outs]) == 0
    assert len(records(openpyxl.load_workbook(tmp_path / "w.xlsx")["Selected graphs"])) == 2


def test_an_input_is_never_overwritten(ledger, tmp_path, capsys):
    for command, source in ("score", ledger), ("score", str(tmp_path)), ("evaluate", ledger):
        assert main([command, source, "--out", ledger]) == 2
        assert "input file" in capsys.readouterr().err
