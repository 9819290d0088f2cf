"""Waiting times in Chromium: `python -m benchmarks.browser`."""

import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.ledgers import PAPER_SIZE, ledger_file
from tests.browser.driver import Server, Tab, chromium

SHOWS = "text => document.querySelector('[data-testid=stMain]').innerText.includes(text)"


def timed(tab: Any, action: Callable[[], object], text: str) -> float:
    """From the action until the text shows and the page's script has ended."""
    start = time.perf_counter()
    action()
    tab.page.wait_for_function(SHOWS, arg=text, polling=20, timeout=300_000)
    tab.page.wait_for_function("document.querySelector('[data-test-script-state=notRunning]')")
    seconds = time.perf_counter() - start
    tab.page.wait_for_timeout(700)
    return seconds


def clicks(tab: Any) -> None:
    page, search = tab.page, tab.page.get_by_role("searchbox")
    rank = page.get_by_role("button", name="Rank the entries")
    timed(tab, lambda: None, "Total debits")
    print(f"  ranking: {timed(tab, rank.click, 'Open this entry'):.1f} s")
    box = page.get_by_test_id("stDataFrame").bounding_box()
    rows = [partial(page.mouse.click, box["x"] + 100, box["y"] + 50 + 30 * i) for i in range(1, 6)]
    waits = {"row": [timed(tab, row, f"Rank {i}:") for i, row in enumerate(rows, 2)], "filter": []}
    for text in "A01", "A02", "A03", "00123", "A0":
        search.fill(text)
        waits["filter"].append(
            timed(tab, partial(page.keyboard.press, "Enter"), f"containing “{text}”")
        )
    tab.click("Clear filters")
    tab.click_row(0)
    tab.see("Rank 1:")
    tab.click("Open this entry")
    waits["next"] = [
        timed(tab, partial(page.keyboard.press, "ArrowRight"), f"\n{i} of ") for i in range(2, 7)
    ]
    for name, own in waits.items():
        print(f"  {name}: median {statistics.median(own):.2f} s, worst {max(own):.2f} s")


def cancel(tab: Any) -> None:
    page = tab.page
    timed(tab, lambda: None, "Total debits")
    page.get_by_role("button", name="Rank the entries").click()
    page.get_by_text("Finding motifs").wait_for()
    motifs = page.get_by_test_id("stTopNavLink").filter(has_text="Motifs").last
    start = time.perf_counter()
    motifs.click()
    page.wait_for_url("**/motifs?*")
    (button := page.get_by_role("button", name="Cancel")).wait_for()
    print(f"  changing page: {time.perf_counter() - start:.2f} s")
    print(f"  Cancel: {timed(tab, button.click, 'cancelled'):.2f} s")


def main() -> None:
    runs: list[tuple[Path, Callable[[Any], None]]] = [
        (ledger_file(PAPER_SIZE), clicks),
        (ledger_file(10 * PAPER_SIZE), clicks),
        (ledger_file(PAPER_SIZE, 0, 0.2), cancel),
    ]
    with chromium() as browser:
        start = time.perf_counter()
        with TemporaryDirectory() as store, Server(store) as server:
            tab = Tab(browser, server.url)
            tab.page.goto(server.url)
            tab.page.get_by_role("button", name="Show the ranking").first.click()
            tab.page.get_by_text("Rank 1:").wait_for()
            print(
                f"From the start command to the demo's ranking: {time.perf_counter() - start:.1f} s"
            )
            tab.page.close()
        for file, measure in runs:
            with TemporaryDirectory() as store, Server(store, file) as server:
                print(file.name)
                tab = Tab(browser, server.url)
                tab.visit()
                measure(tab)
                tab.page.close()


if __name__ == "__main__":
    main()
