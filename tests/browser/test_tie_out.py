import re

from tests import trial_balances as tb
from tests.conftest import ROOT
from tests.core.audit.tie_out import test_year_end as year_end
from tests.core.audit.tie_out.test_causes import LINES, ONE


def test_a_trial_balance_comes_with_the_ledger_and_is_replaced_later(tab, tmp_path):
    LINES[~ONE].to_csv(tmp_path / "j.csv", index=False)
    files = tb.written(tb.two_row_header(tb.worked_out(LINES[:0], LINES)), tmp_path, ".xlsx")
    tab.upload(tmp_path / "j.csv", *files)
    tab.click("Tie-out", "tab")
    tab.see("2 of 4 accounts differ")
    tab.see("between E39 and E41")
    tab.click("Rank the entries")
    tab.see("likely mistakes first")

    tab.go("Data")
    tab.see("2 of 4 accounts differ")
    tab.click("Remove the trial balance")
    tab.see("no trial balance was given")
    tab.upload(
        *tb.written(tb.two_files(tb.worked_out(LINES[:0], LINES[~ONE]))[1:], tmp_path), field=1
    )
    tab.see("All 4 accounts tie")
    tab.click_row(1)
    tab.see(re.compile("with account Rent"))


def test_balances_drawn_after_closing_leave_the_tie_out_open(tab, tmp_path):
    year_end.LINES.to_csv(tmp_path / "j.csv", index=False)
    balances = year_end.sheet(year_end.CLOSED + year_end.ZEROS)
    tab.upload(tmp_path / "j.csv", *tb.written([balances], tmp_path))
    tab.click("Tie-out", "tab")
    tab.see("Ask for the pre-closing balances")
    tab.click("Rank the entries")
    tab.see("likely mistakes first")
    tab.go("Workpaper")
    tab.click("Engagement", "tab")
    tab.see("Assets: The trial balance's closing balances.")


def test_a_trial_balance_dropped_alone_is_offered_to_the_open_analysis(tab, tmp_path):
    case = ROOT / "tests" / "cases" / "trial_balances" / "no_header"
    tab.upload(case / "ledger.csv")
    tab.click("Rank the entries")
    tab.see("likely mistakes first")
    tab.go("Data")
    headings = tab.page.locator("h2").all_inner_texts()
    assert headings.index("Saved analyses") < headings.index("Try a demo")
    tab.upload(case / "balances.csv")
    tab.click("Tie the open analysis out to it")
    tab.see("All 8 accounts tie")
