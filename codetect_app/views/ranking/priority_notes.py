"""What stands beside the ranking by priority: its limits, and the entries listed apart."""

from dataclasses import replace

import streamlit as st

from codetect_app.frame.text import say
from codetect_app.session import jobs
from codetect_app.session.state import View
from codetect_core.evidence import apart
from codetect_core.evidence.apart import Overrule


def priority_notes(view: View) -> None:
    analysis = view.analysis
    can_run = analysis.dataset.is_ledger and not analysis.dataset.intake.population
    if not analysis.priorities:
        if can_run and st.button("Add priority: likely mistakes and schemes first"):
            _run(view, Overrule())
        return
    overrule, listed_apart = analysis.priorities.overrule, view.results.concerns.get(apart.CONCERN)
    for note in analysis.priorities.notes:
        say(note, "quiet")
    with st.container(horizontal=True, vertical_alignment="center"):
        if listed_apart:
            count = analysis.dataset.words.count(listed_apart)
            say(f"Listed apart, as opening or closing: {count}. The totals include them.", "quiet")
            st.button("List them", on_click=view.set_filter, kwargs={"concerns": (apart.CONCERN,)})
            if can_run and st.button("Judge them like the rest"):
                _run(view, Overrule(recognise=False))
        is_overruled = overrule.entries or not overrule.recognise
        if can_run and is_overruled and st.button("Undo my choices on what is apart"):
            _run(view, Overrule())


def _run(view: View, overrule: Overrule) -> None:
    amounts = view.review().engagement.amounts
    jobs.start_prioritising(view.saved, view.analysis, replace(overrule, materiality=amounts))
    st.rerun()
