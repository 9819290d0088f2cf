"""What was loaded."""

import pandas as pd
import streamlit as st

from codetect_app.views.text import facts, say
from codetect_core.dataset import Intake
from codetect_core.workpaper.csv_export import to_csv

SHOWN = 1000


def show_completeness(summary: dict[str, str], intake: Intake, key: str) -> None:
    facts(summary)
    if intake.notes:
        say("\n".join(f"• {note}" for note in intake.notes), "note")
    if len(intake.set_aside):
        with st.expander(f"Rows set aside ({len(intake.set_aside):,})"):
            st.dataframe(intake.set_aside.head(SHOWN).rename(columns=str.title), hide_index=True)
            csv_button("Download all rows set aside", intake.set_aside, "rows-set-aside.csv", key)


def csv_button(label: str, frame: pd.DataFrame, name: str, key: str) -> None:
    st.download_button(
        label, lambda: to_csv(frame), name, key=key, on_click="ignore", icon=":material/download:"
    )
