"""Where a file can be read in more than one way: each way, shown on the user's own rows."""

import streamlit as st

from codetect_app.frame.text import say, table
from codetect_app.session.draft import Draft
from codetect_core.base.errors import Question


def ask(draft: Draft, question: Question) -> None:
    say(question.doubt, "warning")
    grid = st.grid(2)
    for number, choice in enumerate(question.choices):
        with grid.container(border=True):
            if choice.columns:  # the user's headings, which a button would read as Markdown
                say(choice.label, "strong")
            table(choice.example, right=["Debit", "Credit"])
            st.button(
                "Read it this way" if choice.columns else choice.label,
                key=f"answer-{number}-{draft.edition}",
                type="primary",
                on_click=draft.use,
                args=[draft.given.answered(choice)],
            )
