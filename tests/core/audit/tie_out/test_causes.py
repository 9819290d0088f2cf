import pandas as pd
import pytest

from tests import trial_balances as tb

ACCOUNTS = {"SJ": ("Bank", "Sales"), "PJ": ("Rent", "Suppliers"), "CB": ("Suppliers", "Bank")}
TYPES = {"Bank": "Cash", "Sales": "Revenue", "Rent": "Expenses", "Suppliers": "Payables"}
LINES = pd.DataFrame(
    [
        [f"E{n}", f"2024-{n // 9 + 1:02}-15", journal, account, TYPES[account], *amounts]
        for n, journal in enumerate(list(ACCOUNTS) * 36)
        for account, amounts in zip(ACCOUNTS[journal], [(n + 9, 0), (0, n + 9)], strict=True)
    ],
    columns=["entry_id", "date", "journal", "account", "account_type", "debit", "credit"],
)
IN_MAY, ONE = LINES["date"] == "2024-05-15", LINES["entry_id"] == "E40"


@pytest.mark.parametrize(
    ("ledger", "books", "cause"),
    [
        (LINES[~IN_MAY], LINES, "The ledger has no entry in 2024-05."),
        (LINES[~IN_MAY | (LINES["journal"] != "PJ")], LINES, "'PJ' has no entry in 2024-05"),
        (LINES[~ONE], LINES, "skips 1 between E39 and E41"),
        (LINES, LINES[~ONE], "Entry E40 fits the difference"),
        (LINES, LINES[~IN_MAY], "lack the month 2024-05"),
        (LINES, LINES[LINES["journal"] != "CB"], "lack the journal CB"),
        (LINES[LINES["date"] < "2024-10"], LINES, "runs only from 2024-01 to 2024-09"),
    ],
)
def test_the_likely_cause(ledger, books, cause, tmp_path):
    result = tb.tied(ledger, tb.signed(tb.worked_out(books[:0], books)), tmp_path)
    assert cause in result.differences()["cause"][0]
    assert result.differences()["difference"].abs().is_monotonic_decreasing


def test_accounts_on_one_side_only(tmp_path):
    table = tb.worked_out(LINES[:0], LINES).rename({"Rent": "Lease"}).assign(name="")
    found = tb.tied(LINES, tb.signed(table), tmp_path).one_sided()
    sides = {"Lease": "Trial balance only", "Rent": "Ledger only"}
    assert found.set_index("account")["found_in"].to_dict() == sides


def test_movements_need_no_trial_balance(tmp_path):
    result = tb.tied(LINES, [], tmp_path)
    assert result.facts() == {"Tie-out": "Not done: no trial balance was given."}
    (accounts,) = result.sheets().values()
    expected = LINES.groupby("account")[["debit", "credit"]].sum()
    assert accounts[["debits", "credits"]].to_numpy().tolist() == expected.to_numpy().tolist()
    assert result.differences().empty


@pytest.mark.parametrize("holds_them", [False, True])
def test_closing_entries_count_only_if_the_balances_hold_them(holds_them, tmp_path):
    result = tb.in_cents(LINES).groupby(LINES["account"]).sum()[["Sales", "Rent"]] / 100
    closing = pd.DataFrame(
        {
            "account": ["Sales", "Rent", "Reserves"],
            "account_type": ["Revenue", "Expenses", "Equity"],
            "debit": [-result["Sales"], 0, result.sum()],
            "credit": [0, result["Rent"], 0],
        }
    ).assign(entry_id="C", date="2024-12-31", journal="Closing entries")
    ledger = pd.concat([LINES, closing], ignore_index=True)
    books = ledger if holds_them else LINES
    found = tb.tied(ledger, tb.signed(tb.worked_out(books[:0], books)), tmp_path)
    assert found.ties
    assert found.accounts()["debits"].sum() == books["debit"].sum()
