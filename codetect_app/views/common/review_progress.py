"""How far the review of the selection has come, on data that has no line of steps."""

from codetect_app.frame.text import say
from codetect_core.audit.review import Review
from codetect_core.audit.steps import reviewed_in_words


def progress_text(review: Review) -> str:
    """Empty for a ledger, since the line above each of its pages says it."""
    return "" if review.analysis.dataset.is_ledger else f"{reviewed_in_words(review)}. "


def review_progress(review: Review) -> None:
    say(progress_text(review), "quiet")
