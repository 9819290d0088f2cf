"""Testing the detector on the open analysis's own data."""

import streamlit as st

from codetect_app.session import jobs
from codetect_app.session.state import View
from codetect_core.evaluation import trials
from codetect_core.evaluation.corruptions import TITLES
from codetect_core.evaluation.injections import ON_GRAPHS


def job_key(view: View) -> str:
    return f"evaluate {view.facts['run']}"


def trial_form(view: View, running: bool) -> None:
    dataset, settings = view.analysis.dataset, view.analysis.model.settings
    kinds = list(TITLES) if dataset.is_ledger else ON_GRAPHS
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = st.selectbox(
            "Error to plant",
            kinds,
            format_func=TITLES.__getitem__,
            width=400,
            key=view.key("error"),
            persist_state="session",
        )
        severity = 10
        if kind in ON_GRAPHS:
            severity = st.selectbox(
                "Size of each error",
                [10, 30, 50],
                format_func="{}%".format,
                width=140,
                help=f"How much of each chosen {dataset.words.graph} is changed.",
            )
        seeds = st.number_input(
            "Repetitions",
            2,
            20,
            3,
            width=130,
            help="Each plants its errors in other places.",
            key="seeds",
            persist_state="session",
        )
        if st.button("Run the test", type="primary", disabled=running):
            cases = trials.planted_cases(dataset, [kind], seeds, [severity])
            jobs.start(
                job_key(view),
                TITLES[kind],
                lambda report: trials.run_trials(dataset, cases, seeds, report, settings),
            )
            st.rerun()
