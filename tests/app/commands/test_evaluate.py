import pandas as pd

from codetect_app.commands.cli import main
from codetect_core.evaluation.detectors import DETECTORS
from tests import naive


def test_the_command_compares_every_detector(tmp_path, capsys):
    naive.clean(naive.random_ledger(0)).to_csv(tmp_path / "j.csv", index=False)
    options = [
        "--seeds",
        "2",
        "--corruption",
        "path",
        "--corruption",
        "amount",
        "--out",
        str(tmp_path / "r.csv"),
    ]
    assert main(["evaluate", str(tmp_path / "j.csv"), *options]) == 0
    assert pd.read_csv(tmp_path / "r.csv")["detector"].tolist() == [
        *list(DETECTORS)[1:-1],
        *DETECTORS,
    ]
    assert "favours any rarity score" in capsys.readouterr().out
