import re


def test_a_motif_opens_its_example_and_its_entries(tab):
    tab.visit("/motifs?analysis=demo-books")
    tab.see("“Receipt from …”")
    example = tab.page.get_by_role("button", name="Example:").first.inner_text()
    tab.click(example)
    tab.see(example.replace("Example:", "Entry"))
    tab.go("Motifs")
    tab.click(re.compile(r"^In [\d,]+ entries"))
    tab.see("using motif M1")


def test_the_highest_peak_leads_to_rank_1_of_the_plotted_score(tab):
    tab.visit("/timeline?analysis=demo-email")
    tab.see("Motifs that stand out")
    tab.click(re.compile("Open this"))
    tab.see(re.compile(r"\b1 of 319"))
    tab.go("Timeline")
    tab.click("Month", "radio")
    tab.click_point(3)
    tab.see("April 2025, against the 3 active months")
    tab.click_point(5)
    tab.see("June 2025, against")
    tab.click(re.compile("List its"))
    tab.see("from 2025-06-01, up to 2025-06-30")


def test_a_motif_downloads_for_a_slide(tab):
    tab.visit("/motifs?analysis=demo-books")
    for kind, start in ("SVG", b"<svg"), ("PNG", b"\x89PNG"):
        with tab.page.expect_download() as download:
            tab.click(f"Download Motif M1 as {kind}")
        assert download.value.suggested_filename == f"Motif M1.{kind.lower()}"
        assert download.value.path().read_bytes().startswith(start)
