import re
from functools import partial

import streamlit as st

from codetect_app.documents.exports import export
from codetect_app.frame.downloads import download
from codetect_app.frame.text import facts, say, title
from codetect_app.session.state import require_view
from codetect_app.views.common.recording import reviewer_field
from codetect_app.views.common.review_progress import review_progress
from codetect_app.views.workpaper.selection import selection_form
from codetect_core.audit.review import SELECTED, TO_REVIEW

EXPORTS = {
    ".xlsx": ("Excel workpaper", "Population, method, selection, and every conclusion and note."),
    ".html": ("Report", "For stakeholders: summary, timeline and findings. Ready to print."),
    ".codetect": ("Analysis file", "For a colleague's CODEtect. It holds the client's data too."),
}

view = require_view()

with st.container(horizontal=True, vertical_alignment="center"):
    title("Workpaper", view.facts["name"])
    reviewer_field()

left, right = st.columns([3, 2], border=True)
with left:
    st.subheader("1. Select", anchor=False)
    selection_form(view)
with right:
    review = view.review()
    st.subheader("2. Review", anchor=False)
    facts({name: f"{count:,}" for name, count in review.counts.items()})
    review_progress(review)
    if review.strays:
        say(
            f"Reviewed, but not in this run: {review.strays:,}. The Excel review log keeps them.",
            "warning",
        )
    with st.container(horizontal=True):
        if st.button("Review the next one", type="primary", disabled=not review.counts[TO_REVIEW]):
            view.set_filter()
            view.fold = False  # each selected entry gets its turn
            view.rank_by = review.rule.score
            view.open_graph(int(review.order[review.having(TO_REVIEW)[review.order].argmax()]))
        if st.button("List the selection"):
            view.open_ranking(status=SELECTED)

with st.container(border=True):
    st.subheader("3. Export", anchor=False)
    stem = (
        re.sub(r"(\.(csv|xlsx?|txt|gz|zip))+$|[^\w-]+", "-", view.facts["name"]).strip("-")[:60]
        or "analysis"
    )
    for column, (ending, (name, about)) in zip(st.columns(3), EXPORTS.items(), strict=True):
        with column:
            make = partial(export, view.saved, view.analysis, ending)
            download(name, make, stem + ending, ending[1:])
            say(about, "quiet")
