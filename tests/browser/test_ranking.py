import pandas as pd

from tests import books

CLIPPED = """() => [...document.querySelectorAll('[data-testid=stMain], .ct-ranking td')]
    .filter(own => own.scrollWidth > own.clientWidth + 1).length"""
COUNTED = "plot => plot.calcdata[0].reduce((sum, bar) => sum + bar.s, 0)"


def column(tab, name):
    return [text.split("\n")[0] for text in tab.rows.locator(f".ct-{name}-cell").all_inner_texts()]


def test_the_table_is_whole_text_and_sorts_and_searches_the_population(tab, tmp_path):
    long = books.entry("L" * 60, "2024-06-04", "Water" * 60, books.TRAVEL, books.RENT, 153_047)
    small = books.entry("Small", "2024-06-05", "Invoice 1", books.CUSTOMERS, books.SALES, 0.01)
    books.frame(books.ordinary() + long + small).to_csv(tmp_path / "j.csv", index=False)
    tab.upload(tmp_path / "j.csv")
    tab.click("Rank the entries")
    tab.rows.first.wait_for()
    with tab.page.expect_download() as download:
        tab.click("Download as CSV")
    ranking = pd.read_csv(download.value.path(), index_col="id")
    assert column(tab, "reason") == ranking["reason"][column(tab, "id")].tolist()
    assert tab.page.evaluate(CLIPPED) == 0

    tab.click("Distribution", "tab")
    assert tab.page.locator(".js-plotly-plot").evaluate(COUNTED) == len(ranking)
    tab.click("Table", "tab")

    tab.click("Amount")
    tab.see("Amount ↓")
    assert column(tab, "amount") == [f"{own:,.2f}" for own in ranking["amount"].nlargest(50)]
    tab.click("Amount")
    tab.see("Amount ↑")
    assert column(tab, "id")[0] == "Small"

    tab.click("Scores", "tab")
    tab.click("Rare pair")
    tab.see("by one part of surprise")
    assert float(column(tab, "pair")[0]) == round(ranking["pair"].max(), 1)

    tab.page.get_by_role("searchbox").fill("153,047.00")
    tab.page.keyboard.press("Enter")
    tab.see("Showing 1 of")
    tab.open_row()
    tab.see("Entry LLL")


def test_one_party_among_thousands_and_one_reference(tab, tmp_path):
    bills = []
    for i in range(1500):
        bills += books.entry(f"B{i}", "2024-06-04", "Rent", books.RENT, books.TRAVEL, 100 + i)
    lines = books.frame(bills)
    number = lines["entry_id"].str[1:]
    lines = lines.assign(party="Firm " + number, reference="R-" + number)
    lines.to_csv(tmp_path / "j.csv", index=False)
    tab.upload(tmp_path / "j.csv")
    tab.click("Rank the entries")
    tab.rows.first.wait_for()

    tab.page.get_by_role("searchbox").fill("firm 149")
    tab.page.keyboard.press("Enter")
    tab.see("Showing 11 of")
    tab.click("Clear filters")
    tab.click("Filters")
    tab.page.get_by_role("combobox", name="Reference").fill("R-77")
    tab.page.get_by_role("option", name="R-77").click()
    tab.see("Showing 1 of 1,500 entries: with reference R-77")
    tab.page.locator("h1").first.click()
    tab.click("Clear filters")
    tab.click("Filters")
    tab.fill("Find among 1,500 parties", "m 99")
    tab.choose("Party", "Firm 999")
    tab.see("Showing 1 of 1,500 entries: with party Firm 999")
    tab.page.locator("h1").first.click()
    tab.open_row()
    tab.see("Party: Firm 999 · Reference: R-999")
