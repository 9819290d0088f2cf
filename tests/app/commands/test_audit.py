import openpyxl
import pandas as pd

from codetect_app.commands.cli import CORRUPTIONS, main
from codetect_core.evaluation.corruptions import TITLES
from codetect_core.results.ranking import Ranking
from codetect_core.storage.store import Store
from tests.books import BANK, CAPITAL, MACHINES, REPAIRS, entry, frame, ordinary, ranked
from tests.samples import records

ADDED = entry("O", "2024-01-01", "Opening balance", BANK, CAPITAL, 5000)
for month in range(1, 5):
    ADDED += entry(f"X{month}", f"2024-0{month}-15", "Moved", MACHINES, REPAIRS, 2000 + month)


def test_the_ranking_the_workpaper_and_the_saved_analysis_agree_with_python(tmp_path, capsys):
    frame(ordinary() + ADDED).to_csv(tmp_path / "j.csv", index=False)
    outs = [
        word for name in ("r.csv", "w.xlsx", "r.html") for word in ("--out", str(tmp_path / name))
    ]
    assert main(["audit", str(tmp_path / "j.csv"), *outs, "--top", "1", "--save", "kept"]) == 0
    assert "Expenses moved to assets: 4" in capsys.readouterr().err
    columns = ["id", "priority", "concern", "reason", "at_stake", "case"]
    expected = ranked(ADDED).reset_index()[columns]
    assert pd.read_csv(tmp_path / "r.csv", keep_default_na=False)[columns].equals(expected)
    assert Ranking(Store().all()[0].load()).frame()[columns].equals(expected)
    book = openpyxl.load_workbook(tmp_path / "w.xlsx")
    assert sorted(row["Id"] for row in records(book["Selected entries"])) == [
        "X1",
        "X2",
        "X3",
        "X4",
    ]
    assert [row["Id"] for row in records(book["Listed apart"])] == ["O"]


def test_the_command_line_overrules_what_is_apart(tmp_path, capsys):
    frame(ordinary() + ADDED).to_csv(tmp_path / "j.csv", index=False)
    command = ["audit", str(tmp_path / "j.csv"), "--out", str(tmp_path / "r.csv")]
    for options, apart in (["--judge-all"], []), (["--not-apart", "O", "--apart", "X1"], ["X1"]):
        assert main([*command, *options]) == 0
        assert pd.read_csv(tmp_path / "r.csv").query("priority == 0")["id"].tolist() == apart
    assert main([*command, "--apart", "O", "--not-apart", "O"]) == 2
    assert main(["score", *command[1:], "--rank-by", "priority"]) == 2
    assert "use `codetect audit`" in capsys.readouterr().err


def test_every_corruption_can_be_asked_for():
    assert sorted(CORRUPTIONS) == sorted(TITLES)
