"""Testing the detector on the open analysis's own data."""

import numpy as np
import pandas as pd
import streamlit as st

from codetect_app.frame.downloads import csv_button
from codetect_app.frame.text import say
from codetect_app.pictures import charts
from codetect_app.session import jobs
from codetect_app.session.state import View
from codetect_core.evaluation import trials
from codetect_core.evaluation.corruptions import PATH_CAVEAT, TITLES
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
            width=360,
            key=view.key("error"),
            persist_state="session",
        )
        severity = 10
        if kind in ON_GRAPHS:
            severity = st.selectbox(
                "Of each, alter", [10, 30, 50], format_func="{}%".format, width=120
            )
        seeds = st.number_input(
            "Repetitions", 2, 20, 3, width=130, key="seeds", persist_state="session"
        )
        if st.button("Run the test", type="primary", disabled=running):
            cases = trials.planted_cases(dataset, [kind], seeds, [severity])
            jobs.start(
                job_key(view),
                TITLES[kind],
                lambda report: trials.run_trials(dataset, cases, seeds, report, settings),
            )
            st.rerun()


def trial_results(name: str, results: pd.DataFrame) -> None:
    summary = trials.summarise_trials(results)
    say(f"{name}. {trials.headline(summary)}", "note")
    left, right = st.columns([3, 2], gap="medium")
    with left:
        st.dataframe(trials.readable(summary), hide_index=True, row_height=30)
        st.caption(
            "Mean ± standard deviation over the repetitions. Higher is better. By chance, AUC is "
            "0.5 and the others are 0.03. Precision at 100 is the share of the first 100 that were "
            "planted; real oddities in your data count as misses. Where a method can be set up in "
            "several ways, its best variant is shown. By money, a slip counts by the square root "
            "of the amount misstated. " + PATH_CAVEAT * summary["corruption"][0].startswith("path")
        )
        csv_button("Download as CSV", summary, "evaluation.csv", "evaluation")
    curves = results.groupby("detector", sort=False)["curve"]
    means = {detector: np.mean(own.tolist(), axis=0) for detector, own in curves}
    right.plotly_chart(charts.precision_recall(trials.RECALL, means, 440), config=charts.CONFIG)
