"""A background run's progress bar and Cancel button."""

import streamlit as st

from codetect_app.frame.text import say, without_options
from codetect_app.session.jobs import Job


def watch(job: Job | None) -> bool:
    """Show how the run is doing, if there is one. True while it goes on."""
    if job is None:
        return False
    if job.running:
        _progress(job)
        return True
    if job.error:
        say(without_options(str(job.error)), "error")
    elif job.cancelled:
        say("The run was cancelled.", "note")
    return False


@st.fragment(run_every=0.25)
def _progress(job: Job) -> None:
    if not job.running:
        st.rerun()
    stage, done, total = job.state
    count = f": {done:,} of {total:,}" if total else f": {done:,}" if done else ""
    with st.container(border=True):
        say(job.name, "strong")
        st.progress(min(1.0, done / total) if total else 0.0, stage + count)
        if st.button("Cancel", icon=":material/close:"):
            job.cancelled = True
            st.rerun()
        st.caption("You can change page or reload. The run goes on.")
