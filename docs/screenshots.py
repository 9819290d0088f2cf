"""Rewrite the guide's screenshots from the generated demo: `python -m docs.screenshots`."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from tests.browser.driver import ROOT, Server, Tab, chromium

IMAGES = Path(__file__).with_name("images")


def walk(tab: Any, books: Path) -> None:
    tab.visit()
    tab.upload(books)
    tab.see("Total debits")
    tab.click("Reading options", "tab")
    tab.choose("Leave out journals", "Opening")
    tab.see("left out by choice")
    tab.click("Columns", "tab")
    tab.shot(IMAGES / "data.png")
    tab.click("Rank the entries")
    tab.see("Rank 1:")
    tab.go("Workpaper")
    tab.fill("Your name in the review log", "Demo reviewer")
    tab.fill("How many", "25")
    tab.click("Review the next one")
    tab.page.get_by_label("Note", exact=True).fill("A consulting bill was charged to equity.")
    tab.click(re.compile("Finding"))
    tab.see("is marked")
    tab.shot(IMAGES / "graph.png")
    tab.go("Ranking")
    tab.shot(IMAGES / "ranking.png")
    tab.go("Workpaper")
    tab.shot(IMAGES / "workpaper.png")


def main() -> None:
    with TemporaryDirectory() as folder, Server(folder) as server, chromium() as browser:
        books = Path(folder) / "generated-books.csv.gz"
        books.write_bytes((ROOT / "demo_data" / "books.csv.gz").read_bytes())
        walk(Tab(browser, server.url), books)


if __name__ == "__main__":
    main()
