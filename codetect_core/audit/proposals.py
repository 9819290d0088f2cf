"""What the ledger suggests for the engagement: its year end, and what is posted automatically."""

from contextlib import suppress
from datetime import date

import numpy as np
import pandas as pd

from codetect_core import knowledge
from codetect_core.base.remembering import remembered
from codetect_core.priority import opening_closing
from codetect_core.results.analysis import Analysis

MONTHS_AFTER = 3  # an export often runs this far into the next year
FEWEST_ENTRIES = 20
RECURRING = 10  # entries of one shape
ROUTINE_SHARE = 0.9


@remembered
def proposed_year_end(analysis: Analysis) -> date | None:
    dataset = analysis.dataset
    with suppress(KeyError, ValueError):
        return date.fromisoformat(dataset.intake.about["year_end"])
    if not (dataset.is_ledger and dataset.is_dated):
        return None
    # Stray dates must not stretch the period, so only months with a fair share count.
    per_month = pd.Series(dataset.graphs["date"].to_numpy("datetime64[M]")).value_counts()
    busy = per_month.index[per_month >= per_month.mean() / 10].to_period("M")
    first, last = busy.min(), busy.max()
    is_whole_years = (last.ordinal - first.ordinal + 1) % 12 == 0
    month = _month_of_closing(analysis) or (last.month if is_whole_years else 12)
    earliest = max(first, last - MONTHS_AFTER)
    end = earliest + (month - earliest.month) % 12
    return date(min(end.year, date.max.year), end.month, end.days_in_month)


def _month_of_closing(analysis: Analysis) -> int | None:
    """Closing entries stand on a year's last day, and opening entries on that or the next."""
    if not analysis.priorities:
        return None
    rows = np.flatnonzero(analysis.priorities.is_apart)
    dates = analysis.dataset.graphs["date"].take(rows)
    reasons = analysis.priorities.verdicts["reason"].take(rows)
    for kind in opening_closing.CLOSING, opening_closing.OPENING:
        own = dates[reasons == opening_closing.REASONS[kind]]
        own = own[own.dt.is_month_start | own.dt.is_month_end]
        months = (own - pd.Timedelta(days=1)).dt.month
        if len(months) and months.value_counts(normalize=True).iloc[0] > 0.5:
            return int(months.mode()[0])
    return None


@remembered
def proposed_automatic(analysis: Analysis) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Journals and users. Users named like programs or, failing those, very regular journals."""
    lines = analysis.dataset.lines
    if "user" in lines and (users := _named_like(lines["user"].unique(), "system_users")):
        return (), tuple(sorted(users))
    if "journal" not in lines:
        return (), ()
    shape = analysis.per_graph("layout")
    recurs = pd.Series(np.bincount(shape)[shape] >= RECURRING)
    journal = lines["journal"].array.take(analysis.dataset.line_start[:-1])
    by_journal = recurs.groupby(journal).agg(["size", "mean"])
    is_routine = (by_journal["size"] >= FEWEST_ENTRIES) & (by_journal["mean"] >= ROUTINE_SHARE)
    routine = by_journal.index[is_routine]
    return tuple(sorted(set(routine) - _named_like(routine, "manual_journals") - {""})), ()


def _named_like(names: pd.Index, kind: str) -> set[str]:
    names = pd.Index(names, dtype="str")
    pattern = knowledge.unaccented(knowledge.load("flags")[kind])
    return set(names[knowledge.all_unaccented(names.str.lower()).str.contains(pattern)])
