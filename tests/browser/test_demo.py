import re

from playwright.sync_api import expect


def test_the_tour_leads_through_the_pages_and_a_planted_matter_opens(tab):
    bar, matters = tab.page.locator(".st-key-tour-bar"), tab.page.locator(".ct-matters")
    tab.page.locator(".st-key-tour-demo-email button").click()
    for number, page in enumerate(["ranking", "graph", "motifs", "timeline", "ranking"], 1):
        if number > 1:
            tab.click("Continue")
        expect(bar).to_contain_text(f"{number} of 7")
        expect(tab.page).to_have_url(re.compile(f"/{page}"))
        tab.settle()
        assert bar.bounding_box()["height"] < 56
    tab.see("of the 5 planted matters")
    matters.get_by_role("button", name="2025-07-").click()
    expect(tab.page).to_have_url(re.compile("/graph.*id=2025-07-"))
    tab.settle()
    bar.get_by_role("button", name="Back").click()
    expect(tab.page).to_have_url(re.compile("/timeline"))

    tab.go("Data")
    tab.page.locator(".st-key-demo-email button").click()
    tab.see("What was planted")
    expect(bar).to_have_count(0)
    expect(matters).to_have_count(0)
    tab.click("Take the tour")
    expect(bar).to_contain_text("1 of 7")
    tab.click("End tour")
    expect(bar).to_have_count(0)
