"""Events on the timeline: a demo's own, or a list that the user uploads."""

import pandas as pd
import streamlit as st

from codetect_app.frame.text import explained, say
from codetect_app.session.state import View
from codetect_core.intake.files.sources import Source
from codetect_core.intake.tables.events import read_events


def event_list(events: pd.DataFrame) -> None:
    rows = enumerate(zip(events["date"], events["event"], strict=True), 1)
    if lines := [f"{number}. {day:%Y-%m-%d}: {event}" for number, (day, event) in rows]:
        say("Events numbered on the chart", "strong")
        say("\n".join(lines), "quiet")


def event_upload(view: View) -> None:
    with explained():
        upload = st.file_uploader(
            "Mark your own events: a table with a date and a text in each row",
            key=view.key("events"),
        )
        if upload and st.session_state.get("events-read") != upload.file_id:
            view.saved.set_facts(events=read_events(Source(upload.name, upload.getvalue())))
            st.session_state["events-read"] = upload.file_id
            st.rerun()
        if "events" in view.facts and st.button("Remove my events"):
            view.saved.remove_fact("events")
            view.edition += 1
            st.rerun()
