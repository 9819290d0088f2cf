import pytest

from codetect_core.knowledge.account_names import type_from_name
from codetect_core.knowledge.charts import types_from_chart
from tests.samples import types


def test_types_come_from_the_best_source(load):
    rows = ["1,11,Bank,Own,9", "1,12,Bank,,-1", "1,21,,,-2", "1,31,,,-3", "1,32,,,-2", "1,x,,,-1"]
    text = "entry,account,account_name,account_type,amount\n" + "\n".join(rows)
    dataset = load(text, prefix_types={"3": "Tax"}, account_types={"32": "Equity"})
    assert list(types(dataset).values()) == [
        "Own",
        "Cash",
        "Accounts 2…",
        "Tax",
        "Equity",
        "Unlabelled",
    ]
    assert dataset.intake.accounts["source"].nunique() == 6


@pytest.mark.parametrize(
    ("chart", "codes"),
    [
        ("PCG", "512000 411DUPONT 401000 445660 706000"),
        ("PGC", "5720001 4300001 4000002 4770000 7000000"),
        ("SKR03", "1200 10001 70001 1776 8400"),
        ("SKR04", "1800 1200 3300 3806 4400"),
    ],
)
def test_standard_charts_are_recognised(chart, codes, load):
    expected = ["Cash", "Receivables", "Payables", "Tax", "Revenue"]
    assert types_from_chart(chart, codes.split()) == expected
    header = {"PCG": "Compte", "PGC": "Cuenta"}.get(chart, "Konto")
    rows = [
        f"1,{code},{amount}\n"
        for code, amount in zip(codes.split(), [4, -1, -1, -1, -1], strict=True)
    ]
    assert load(f"entry,{header},amount\n" + "".join(rows)).intake.mapping.chart == chart


def test_types_from_names():
    expected = {
        "Sales tax payable": "Tax",
        "Bank charges": "Operating expenses",
        "Accumulated depreciation": "Fixed assets",
        "Cost of sales": "Cost of sales",
        "Verbindlichkeiten aus L+L": "Payables",
        "Utilities:Water": "Operating expenses",
    }
    assert {name: type_from_name(name) for name in expected} == expected
