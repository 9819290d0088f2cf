import pandas as pd
import pytest

from codetect_core import knowledge
from codetect_core.knowledge.account_kinds import account_kinds
from codetect_core.knowledge.charts import CHARTS, types_from_chart

NUMBERED = [rule for rule in knowledge.load("account_kinds")["kinds"] if "charts" in rule]


def kind_of(account_type, title, number="", chart=""):
    catalog = pd.DataFrame({"name": [number or title], "label": [account_type], "title": [title]})
    return account_kinds(catalog, chart)[0]


@pytest.mark.parametrize(
    ("account_type", "title", "kind"),
    [
        ("Cash", "Checking", "cash"),
        ("Other current assets", "Undeposited Funds", "transfer"),
        ("Credit Card", "Mastercard", "card"),
        ("Equity", "Opening Balance Equity", "opening"),
        ("Equity", "Owner's drawings", "owner"),
        ("Liabilities", "Director's loan", "owner"),
        ("Liabilities", "Bank loan", "loan"),
        ("Liabilities", "Notes payable", "loan"),
        ("Liabilities", "Accounts payable", "payable"),
        ("Liabilities", "Sales tax payable", "tax"),
        ("Liabilities", "Wages payable", "staff"),
        ("Liabilities", "Customer deposits", "advance_received"),
        ("Fixed assets", "Accumulated depreciation", "accumulated"),
        ("Fixed assets", "Vans", "fixed_asset"),
        ("Other current assets", "Prepaid rent", "prepaid"),
        ("Other current assets", "Compte d'attente", "suspense"),
        ("Expenses", "Depreciation", "depreciation"),
        ("Expenses", "Abschreibungen auf Sachanlagen", "depreciation"),
        ("Expenses", "減価償却費", "depreciation"),
        ("Expenses", "Bank service charges", "fee"),
        ("Other income", "Unrealized gain", "unrealised"),
        ("Other income", "Realized and unrealized gains", "gain_or_loss"),
        ("Other income", "Unrealised/realised gains", "gain_or_loss"),
        ("Revenue", "Subventions d'exploitation", "grant"),
        ("Expenses", "Loan arrangement", "expense"),
        ("Expenses", "Rent", "expense"),
        ("Expenses", "Rente", "interest"),
        ("Class 9", "Q17", ""),
    ],
)
def test_the_type_and_the_title_give_the_kind(account_type, title, kind):
    assert kind_of(account_type, title) == kind


@pytest.mark.parametrize(
    ("chart", "number", "kind"),
    [
        ("PCG", "164000", "loan"),
        ("PCG", "401000", "payable"),
        ("PCG", "408100", "accrued"),
        ("PCG", "419100", "advance_received"),
        ("PCG", "421000", "staff"),
        ("PCG", "455000", "owner"),
        ("PCG", "580000", "transfer"),
        ("PCG", "603700", "stock_change"),
        ("PGC", "555000", "suspense"),
        ("SKR03", "1360", "transfer"),
        ("SKR03", "980", "prepaid"),
        ("BAS", "7830", "depreciation"),
    ],
)
def test_a_bare_number_of_a_standard_chart_gives_the_kind(chart, number, kind):
    assert kind_of(types_from_chart(chart, [number])[0], number, number, chart) == kind


def test_a_number_means_nothing_in_another_chart():
    assert kind_of("Cash", "580000", "580000") == "cash"


@pytest.mark.parametrize("rule", NUMBERED, ids=lambda rule: rule["kind"])
def test_every_number_in_the_table_reaches_its_kind(rule):
    found = {}
    for chart, prefixes in rule["charts"].items():
        for prefix in prefixes.split():
            number = prefix.ljust(CHARTS[chart].get("digits", 6), "0")
            found[chart, prefix] = kind_of(
                types_from_chart(chart, [number])[0], number, number, chart
            )
    assert {key: kind for key, kind in found.items() if kind != rule["kind"]} == {}
