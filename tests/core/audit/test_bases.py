from datetime import date

import pytest

from codetect_core.audit.bases import materiality_bases
from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from tests.books import BANK, CAPITAL, SALES, audited, entry, frame, ordinary
from tests.conftest import ROOT


def test_the_bases_are_those_of_the_year():
    opening = entry("O", "2024-01-01", "Opening balance", BANK, CAPITAL, 5000)
    analysis = audited(opening, entry("N", "2025-01-05", "Next year's", BANK, SALES, 777))
    net = frame(ordinary()).groupby("account_type")["amount"].sum()
    assert materiality_bases(analysis, date(2024, 12, 31)) == pytest.approx(
        {
            "Revenue": -net["Revenue"],
            "Profit": -net["Revenue"] - net["Operating expenses"],
            "Assets": 5000 + net["Cash"] + net["Receivables"],
        }
    )
    assert materiality_bases(analysis, date(2025, 12, 31))["Revenue"] == 777


def test_assets_are_those_of_the_trial_balance_if_there_is_one(load):
    sie = (ROOT / "tests" / "cases" / "sie4.se").read_bytes()
    dataset = load(sie + b"#UB 0 1930 500.00\n#UB 0 2440 -500.00\n")
    assert materiality_bases(analyse(dataset, Settings()), None)["Assets"] == 500
