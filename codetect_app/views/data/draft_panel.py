"""Loaded files: what was read, the way to correct it, and the button that ranks them."""

import streamlit as st

from codetect_app.frame.text import title
from codetect_app.session import jobs, state
from codetect_app.session.draft import Draft
from codetect_app.session.progress import watch
from codetect_app.views.data import account_types, mapping_form, trial_balance
from codetect_app.views.data.completeness import exceptions, show_completeness
from codetect_app.views.data.question import ask
from codetect_app.views.data.settings import settings_form
from codetect_app.views.data.uploads import add_files, discard
from codetect_core.base.errors import Question
from codetect_core.graphs.dataset import Dataset


def draft_panel(draft: Draft) -> None:
    dataset = draft.dataset
    with st.container(horizontal=True, vertical_alignment="center"):
        against = f" They will be scored against {draft.baseline[0]}." if draft.baseline else ""
        title(draft.name, f"Check that the files were read as you expect.{against}")
        add_files(draft)
        st.button("Choose other files", on_click=discard, args=[draft])
        things = "entries" if dataset is None else dataset.words.graphs
        rank = st.button(f"Rank the {things}", type="primary", disabled=dataset is None)
    if isinstance(draft.job.error, Question):
        ask(draft, draft.job.error)
    elif watch(draft.job):
        return
    if dataset is not None:
        show_completeness(dataset, draft.job.result[1])
    _corrections(draft, dataset)
    baseline, learn = draft.baseline or ("", settings_form(draft.settings))
    if rank and dataset is not None:
        key, name = draft.analysis_id, draft.name
        jobs.start(
            key,
            name,
            lambda report: jobs.analyse_and_save(
                key, dataset, draft.sources, learn, report, name=name, baseline=baseline
            ),
        )
        discard(draft)
        state.open_analysis(key)


def _corrections(draft: Draft, dataset: Dataset | None) -> None:
    parts = {}
    if draft.table is not None:
        parts["Columns"] = lambda: mapping_form.columns(draft)
    if dataset is not None and dataset.is_ledger:
        parts["Account types"] = lambda: account_types.editor(draft, dataset.intake.accounts)
    if draft.given.trial_balances or (dataset is not None and dataset.is_ledger):
        parts["Tie-out"] = lambda: trial_balance.for_draft(draft)
    parts["Reading options"] = lambda: mapping_form.options(draft)
    if dataset is not None:
        parts["Exceptions"] = lambda: exceptions(dataset)
    tabs = st.tabs(list(parts), key=f"draft-{draft.analysis_id}", on_change="rerun")
    for tab, show in zip(tabs, parts.values(), strict=True):
        if tab.open:
            with tab:
                show()
