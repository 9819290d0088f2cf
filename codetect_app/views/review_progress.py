"""How far the review of the selection has come."""

from typing import Literal

import streamlit as st

from codetect_core.workpaper.review import SELECTED, TO_REVIEW, Review


def review_progress(review: Review, width: int | Literal["stretch"] = "stretch") -> None:
    total = review.counts[SELECTED]
    done = total - review.counts[TO_REVIEW]
    st.progress(done / max(1, total), f"{done:,} of {total:,} selected are reviewed", width=width)
