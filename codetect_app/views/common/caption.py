"""A graph in one line."""

from typing import Any

import pandas as pd

from codetect_app.frame.text import say
from codetect_app.session.state import View
from codetect_core.base.money import Currency
from codetect_core.priority.verdicts import plain_name


def caption_of(row: Any, currency: Currency) -> str:
    parts = [
        "" if pd.isna(row["date"]) else f"{row['date']:%Y-%m-%d}",
        currency.text(row["amount"]),
        row["description"][:140],
    ]
    return " · ".join(part for part in parts if part and part != row["id"])


def reason_banner(view: View, graph: int) -> None:
    """By priority, only a concern is shown as a warning."""
    row, priorities = view.row(graph), view.analysis.priorities
    if view.rank_by != "priority" or not priorities:
        say(row["reason"], "reason")
    elif priorities.names_event(graph) or priorities.is_apart[graph]:
        say(row["reason"], "neutral")
    elif not row["concern"]:
        say(f"Fits no known kind of mistake. {row['reason']}", "neutral")
    else:
        say(_with_concern(row), "reason")
        if row["one_off"]:
            say(f"It holds a large one-off event: {row['one_off']}.", "quiet")


def _with_concern(row: Any) -> str:
    concern, reason = plain_name(row["concern"]), row["reason"]
    if row["case"]:
        return f"{concern}, case {row['case']}. {reason}"
    says_so_itself = concern.lower() in reason.lower().partition(":")[0]
    return reason if says_so_itself else f"{concern}. {reason}"
