import re


def click_box(tab, click):
    tab.drawing.locator("canvas").scroll_into_view_if_needed()
    find = "click => network.canvasToDOM(nodeRows.find((box) => box.click?.startsWith(click)))"
    tab.drawing.locator("canvas").click(position=tab.page.frames[-1].evaluate(find, click))
    tab.settle()


def test_the_lines_come_first_and_an_account_opens_its_activity(start, open_tab):
    tab = open_tab(start())
    tab.visit("/graph?analysis=demo-books&id=JE-003130")
    tab.see("Entry JE-003130")
    for part in ".ct-reason", ".ct-wrong", "button:has-text('Follow up')":
        box = tab.page.locator(part).first.bounding_box()
        assert box["y"] + box["height"] < 768
    tab.click("6110 Utilities")
    tab.see("Not on this account")
    tab.page.keyboard.press("Escape")
    click_box(tab, "account:6220")
    tab.see("Debit 6,999.27")
    tab.see("This entry")
    tab.click(re.compile("List its .* entries"))
    tab.see("with account 6220")


def test_a_large_day_opens_on_its_messages_and_its_groups_open(shared, start, open_tab):
    tab = open_tab(start(CODETECT_ENRON_DIR=shared / "enron"))
    tab.visit("/graph?analysis=demo-enron")
    tab.see("behind the reason marked and listed first")
    assert tab.page.locator(".ct-lines tr").nth(1).get_attribute("class") == "ct-wrong"
    total = tab.drawing.locator("#total").inner_text()
    for open_more in lambda: click_box(tab, "group:1"), lambda: tab.click("Show the whole day"):
        arrows = tab.drawing.locator("body").get_attribute("data-lit")
        open_more()
        more = tab.drawing.locator(f"body[data-lit]:not([data-lit='{arrows}'])")
        assert int(more.get_attribute("data-lit")) > int(arrows)
        assert tab.drawing.locator("#total").inner_text() == total


def test_eight_lines_their_drawing_and_the_controls_share_the_first_screen(start, open_tab):
    tab = open_tab(start())
    for entry, banner in ("JE-017326", ".ct-reason"), ("JE-017305", ".ct-neutral"):
        tab.visit(f"/graph?analysis=demo-books&id={entry}")
        tab.see("8 lines")
        lines = tab.page.locator(".ct-lines")
        assert lines.evaluate("own => own.scrollHeight - own.clientHeight") <= 1
        for part in banner, ".ct-lines", ".ct-desk", "iframe":
            box = tab.page.locator(part).first.bounding_box()
            assert box["y"] + box["height"] <= 768, part
        assert box["x"] > lines.bounding_box()["width"]


def test_an_ordinary_entry_is_not_red_in_any_order(tab):
    tab.visit("/ranking?analysis=demo-books")
    tab.click("Surprise", "radio")
    tab.fill("Search", "JE-020858")
    tab.open_row()
    tab.page.locator(".ct-neutral").wait_for()
    assert not tab.page.locator(".ct-reason").count()
