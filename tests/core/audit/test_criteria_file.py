import json

import openpyxl

from codetect_app.commands.cli import main
from codetect_core.audit.criteria_file import read_criteria
from tests import books
from tests.samples import records

HOSTILE = "=<b>Ash & Co</b>"


def test_a_criterion_on_a_party_and_a_reference_reaches_the_workpaper(tmp_path):
    lines = books.frame(books.ordinary())
    first, second = lines["entry_id"].unique()[:2]
    lines["Who"] = lines["entry_id"].map({first: HOSTILE, second: HOSTILE}).fillna("Elm")
    lines["reference"] = "R-" + lines["entry_id"]
    lines.to_csv(tmp_path / "j.csv", index=False)
    conditions = {"parties": [HOSTILE, "Oak"], "references": [f"R-{first}"]}
    document = {"format": "codetect-criteria", "version": 2, "head": {"top": 0}}
    document["criteria"] = [{"name": "Related", "rationale": "Owner's", "filter": conditions}]
    (tmp_path / "c.json").write_text(json.dumps(document))

    command = ["audit", str(tmp_path / "j.csv"), "--map", "party=Who"]
    command += ["--criteria", str(tmp_path / "c.json"), "--save-criteria", str(tmp_path / "d.json")]
    assert (
        main([*command, "--out", str(tmp_path / "w.xlsx"), "--out", str(tmp_path / "r.html")]) == 0
    )

    book = openpyxl.load_workbook(tmp_path / "w.xlsx")
    for sheet in "Selected entries", "Lines":
        found = {(row["Id"], row["Party"], row["Reference"]) for row in records(book[sheet])}
        assert found == {(first, HOSTILE, f"R-{first}")}
    assert "NOT IN THIS DATA: “Oak”" in records(book["Criteria"])[1]["Rule"]
    report = (tmp_path / "r.html").read_text()
    assert f"<td>=&lt;b&gt;Ash &amp; Co&lt;/b&gt;</td><td>R-{first}</td>" in report
    saved = (tmp_path / "d.json").read_bytes()
    assert json.loads(saved)["version"] == 2
    assert read_criteria(saved, "d.json").criteria[0].filter.parties == (HOSTILE, "Oak")
