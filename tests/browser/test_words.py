LOG = "date,from,to\n2024-01-15,ann,bo\n2024-01-16,bo,ann\n2024-01-17,ann,cy\n"


def test_the_user_names_the_things_of_an_event_log(tab, tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    tab.upload(tmp_path / "log.csv")
    tab.click("Reading options", "tab")
    tab.fill("Call each edge", "a/b/c")
    tab.see("cannot name a thing")
    tab.fill("Call each edge", "reply")
    tab.see("Replies")
    tab.click("Rank")
    tab.see("1 reply goes from")
