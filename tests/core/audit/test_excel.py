from datetime import datetime

import openpyxl

from codetect_app.commands.cli import main
from tests import naive
from tests.samples import TEXTS, records


def test_the_workpaper_is_typed_and_holds_no_formula(hostile_ledger, tmp_path):
    assert (
        main(["score", hostile_ledger, "--out", str(tmp_path / "w.xlsx"), "--rationale", "=why"])
        == 0
    )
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
