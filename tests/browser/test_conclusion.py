from tests import books


def test_whoever_signs_sees_the_tie_out(start, open_tab, tmp_path):
    books.frame(books.ordinary()).to_csv(tmp_path / "ledger.csv", index=False)
    tab = open_tab(start())
    tab.visit()
    tab.upload(tmp_path / "ledger.csv")
    tab.click("Rank the entries")
    tab.see("likely mistakes first")
    tab.go("Workpaper")
    tab.click("Conclusion", "tab")
    tab.see("Tie-out: Not done: no trial balance was given.")
