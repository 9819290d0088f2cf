import re
import shutil

from tests.browser.test_review import conclude
from tests.conftest import ROOT


def test_a_slip_its_correction_and_its_evidence(tab):
    tab.click("Show the ranking")
    tab.see("likely mistakes first")
    tab.visit("/graph?analysis=demo-books&id=JE-003130")
    tab.see(re.compile("The other 11 .* worded 'bill energy' debit 6110 Utilities"))
    assert "6220 Travel" in tab.page.locator(".ct-wrong").inner_text()
    assert "6110 Utilities" in tab.page.locator(".ct-right").inner_text()
    tab.drawing.locator("#total").wait_for()
    tab.click("See the evidence: 11 entries")
    tab.see(re.compile("Showing 11 of .*the evidence on JE-003130"))


def test_a_case_is_reviewed_as_one_and_an_opening_entry_can_be_judged(tab):
    tab.click("Show the ranking")
    tab.choose("Concern", "Expenses moved to assets (6)")
    tab.open_row()
    tab.see("Entries of this case")
    conclude(tab, "Finding", "One matter")
    tab.see(re.compile(r"6 of \d+ selected are reviewed"))
    tab.go("Ranking")
    tab.click("List them")
    tab.see("Listed apart: it looks like")
    tab.click("Judge them like the rest")
    tab.see("Undo my choices")
    tab.see(re.compile(r"6 of \d+ selected are reviewed"))


def test_an_analysis_of_version_1_keeps_its_order_and_can_gain_priority(start, open_tab, tmp_path):
    shutil.copytree(ROOT / "tests" / "stored" / "1" / "store", tmp_path / "store")
    tab = open_tab(start())
    tab.visit("/ranking?analysis=kept")
    tab.see("most unusual first")
    tab.click("Add priority")
    tab.see("likely mistakes first")
    tab.go("Workpaper")
    tab.see("The top 5 entries by surprise")
