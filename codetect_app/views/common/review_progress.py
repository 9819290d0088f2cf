"""How far the review of the selection has come."""

from typing import Literal

import streamlit as st

from codetect_core.audit.review import SELECTED, TO_REVIEW, Review


def _reviewed(review: Review) -> int:
    return review.counts[SELECTED] - review.counts[TO_REVIEW]


def progress_text(review: Review) -> str:
    return f"{_reviewed(review):,} of {review.counts[SELECTED]:,} selected are reviewed"


def review_progress(review: Review, width: int | Literal["stretch"] = "stretch") -> None:
    share = _reviewed(review) / max(1, review.counts[SELECTED])
    st.progress(share, progress_text(review), width=width)
