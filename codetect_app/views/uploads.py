"""Where a draft comes from: an upload, the command line, or a saved analysis."""

import json
import os
from pathlib import Path

import streamlit as st

from codetect_app.draft import Draft
from codetect_app.server import FILES_VARIABLE
from codetect_app.state import View
from codetect_core.files.sources import Source, load_sources


def _name(files: list[str]) -> str:
    return files[0] + (f" and {len(files) - 1} more" if len(files) > 1 else "")


def current_draft(analysis_id: str) -> Draft | None:
    """Files named on the command line are each new tab's first draft."""
    paths = json.loads(os.environ.get(FILES_VARIABLE, "[]"))
    if paths and not analysis_id and "preloaded" not in st.session_state:
        name = _name([Path(path).name for path in paths])
        st.session_state["draft"] = Draft(name, lambda: load_sources(paths))
    st.session_state["preloaded"] = True
    return st.session_state.get("draft")


def uploader() -> None:
    uploads = st.file_uploader(
        "A journal export in CSV, Excel, Parquet or zip. Choose files that belong together, such "
        "as periods, entry headers and a chart of accounts, in one go.",
        accept_multiple_files=True,
    )
    if uploads:
        sources = [Source(file.name, file.getvalue()) for file in uploads]
        st.session_state["draft"] = Draft(_name([s.name for s in sources]), lambda: sources)
        st.rerun()


def add_files(draft: Draft) -> None:
    with st.popover("Add files"):
        label = "Another period, entry headers, a chart of accounts or node labels"
        uploads = st.file_uploader(label, accept_multiple_files=True, key="more" + draft.edition)
    if uploads:
        draft.sources += [Source(file.name, file.getvalue()) for file in uploads]
        draft.opened = None
        draft.use(draft.given)
        st.rerun()


def revise(view: View) -> None:
    analysis, saved = view.analysis, view.saved
    mapping, settings = analysis.dataset.intake.mapping, analysis.model.settings
    st.session_state["draft"] = Draft(
        view.facts["name"], saved.sources, mapping, settings, saved.id
    )
