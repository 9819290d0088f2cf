from html.parser import HTMLParser

import openpyxl

from codetect_app.commands.cli import main
from codetect_core.audit.log import Change
from codetect_core.storage.store import Store
from tests.samples import TEXTS, records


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


def test_reviews_reach_both_documents_from_the_command_line(hostile_ledger, tmp_path):
    assert (
        main(
            [
                "score",
                hostile_ledger,
                "--save",
                "Client",
                "--top",
                "2",
                "--out",
                str(tmp_path / "0.html"),
            ]
        )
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
