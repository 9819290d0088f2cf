"""The Tie-out part of the Data page, where a trial balance is added to a draft or an analysis."""

from collections.abc import Sequence

import streamlit as st

from codetect_app.frame.text import say, title
from codetect_app.session import jobs, state
from codetect_app.session.draft import Draft, with_trial_balances
from codetect_app.session.state import View
from codetect_app.views.data.tie_out import show_tie_out
from codetect_app.views.data.uploads import discard
from codetect_core.audit.tie_out import TieOut, tie_out
from codetect_core.base.errors import InputError
from codetect_core.base.progress import Progress
from codetect_core.intake.files.sources import Source
from codetect_core.intake.reading import GUESS, read_sources
from codetect_core.storage.store import Saved, new_id

HELP = (
    "Opening and closing balances, in one file or in two, as CSV or Excel. "
    "Its names and types also serve as a chart of accounts."
)


def for_draft(draft: Draft) -> None:
    if (files := _choose(draft.given.trial_balances)) is not None:
        draft.set_trial_balances(files)
        st.rerun()
    if draft.dataset is not None:
        show_tie_out(TieOut(draft.dataset))


def for_analysis(view: View) -> None:
    st.header("Tie-out", anchor=False)
    if not view.facts["inputs"]:
        say("To tie out a run on a cluster, give codetect audit the trial balance.", "quiet")
    elif (files := _choose(view.analysis.dataset.intake.mapping.trial_balances)) is not None:
        _run_again(view.saved, files)
        st.rerun()
    show_tie_out(
        _of_run(view.saved.id, view.facts["run"], view),
        lambda account: view.open_ranking(accounts=(account,)),
    )


def offer_to_open_analysis(draft: Draft, saved: Saved | None) -> bool:
    """For files that are no ledger, but may be the trial balance of the one that is open."""
    if saved is None or not isinstance(draft.job.error, InputError) or draft.given != GUESS:
        return False
    try:
        view = state.view_of(saved)
    except InputError:  # a damaged analysis can be offered nothing
        return False
    dataset, name = view.analysis.dataset, view.facts["name"]
    if not (dataset.is_ledger and view.facts["inputs"] and draft.may_list(dataset.intake.accounts)):
        return False
    title(draft.name, "This seems to be a trial balance, with balances and no entries.")
    present = dataset.intake.mapping.trial_balances
    files = _beside(present, draft.sources)
    replaced = [own for own in present if own not in files]
    say(f"The open analysis is {name}. Its reviews are kept.", "note")
    if replaced:
        say(f"This takes the place of {' and '.join(replaced)}.", "warning")
    with st.container(horizontal=True):
        if st.button("Tie the open analysis out to it", type="primary"):
            _run_again(saved, files)
            discard(draft)
            st.rerun()
        st.button("Read it as a ledger", on_click=draft.change, kwargs={"kind": "ledger"})
        st.button("Choose other files", on_click=discard, args=[draft])
    return True


@st.cache_resource(max_entries=3, show_spinner="Adding up the accounts")
def _of_run(analysis_id: str, run: str, _view: View) -> TieOut:
    return tie_out(_view.analysis)


def _choose(names: list[str]) -> list[Source | str] | None:
    """If the user changes them: the new files, after the names of those that stay."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = st.session_state.setdefault("balance-uploader", new_id())
        uploads = st.file_uploader("Trial balance", accept_multiple_files=True, help=HELP, key=key)
        if names and st.button("Remove the trial balance"):
            return []
    if not uploads:
        return None
    del st.session_state["balance-uploader"]  # a new key empties the uploader
    return _beside(names, [Source(file.name, file.getvalue()) for file in uploads])


def _beside(names: list[str], new: list[Source]) -> list[Source | str]:
    """One more file may be the other end of the period. A file of the same name replaces it."""
    is_other_end = len(names) == len(new) == 1 and names[0] != new[0].name
    return [*names, *new] if is_other_end else [*new]


def _run_again(saved: Saved, files: Sequence[Source | str]) -> None:
    """Names and types can change with the trial balance, and so the ranking. Reviews stay."""
    facts, (mapping, settings) = saved.facts(), saved.recipe()

    def work(progress: Progress) -> None:
        sources, given = with_trial_balances(saved.sources(), mapping, files)
        dataset = read_sources(sources, given, progress)
        learn = saved.model() if facts.get("baseline") else settings
        jobs.analyse_and_save(saved.id, dataset, sources, learn, progress)

    jobs.start(saved.id, facts["name"], work)
