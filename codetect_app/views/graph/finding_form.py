"""What a finding can carry besides its note, and the own amount of each that is marked with it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from html import escape
from typing import Any

from codetect_app.session.state import View
from codetect_app.views.graph.listing import cell, listing, texts
from codetect_core.audit.findings import Details, offered_details, recorded_details
from codetect_core.base.errors import InputError

MOST_ROWS = 300


def offered_form(view: View, graph: int, others: Sequence[int]) -> dict[str, Any]:
    """What the form's fields start with, and the markup of the `others`."""
    offered = _offered(view, [graph, *others])
    own = offered.pop(graph)
    advice = "Only the note is required."
    if graph not in recorded_details(view.review()) and own != Details():
        advice += " The rest is a proposal, so check it."
    fields = {
        "misstated": _as_typed(own.misstated),
        "correcting_entry": own.correcting_entry,
        "evidence": own.evidence,
    }
    has_amounts = others and view.analysis.dataset.is_ledger
    rows = _amounts_of_others(view, offered) if has_amounts else ""
    return {"fields": fields, "others": rows, "advice": advice}


def given_details(
    view: View, graph: int, others: Sequence[int], typed: Mapping[str, Any]
) -> dict[str, Details]:
    """By id. `typed` has only the fields that the user changed; the rest stay as offered."""
    offered, entries = _offered(view, [graph, *others]), view.analysis.dataset.graphs
    own = offered[graph]
    given = {
        entries["id"].iat[graph]: Details(
            _amount(typed, "misstated", own.misstated),
            typed.get("correcting_entry", own.correcting_entry).strip(),
            typed.get("evidence", own.evidence).strip(),
        )
    }
    for other in others:
        details = offered[other]
        misstated = _amount(typed, f"misstated-{other}", details.misstated)
        if misstated is None and typed.get("whole"):
            misstated = float(entries["amount"].iat[other])
        if misstated != details.misstated:  # the correction was for another amount
            details = replace(details, misstated=misstated, correcting_entry="")
        given[entries["id"].iat[other]] = details
    return given


def _offered(view: View, graphs: Sequence[int]) -> dict[int, Details]:
    corrections = view.results.corrections if view.analysis.priorities else None
    return offered_details(view.review(), corrections, graphs)


def _amount(typed: Mapping[str, Any], name: str, offered: float | None) -> float | None:
    if name not in typed:
        return offered
    try:
        return float(typed[name]) if typed[name] else None
    except ValueError as error:
        raise InputError(f"“{typed[name]}” is not an amount.") from error


def _as_typed(amount: float | None) -> str:
    if amount is None:
        return ""
    return f"{amount:.2f}" if amount == round(amount, 2) else f"{amount:.6f}".rstrip("0")


def _amounts_of_others(view: View, offered: dict[int, Details]) -> str:
    entries = view.analysis.dataset.graphs.take(list(offered)[:MOST_ROWS])
    inputs = [
        f'<input type="number" min="0" step="any" name="misstated-{other}" '
        f'value="{_as_typed(offered[other].misstated)}" aria-label="Misstated in {escape(entry)}">'
        for other, entry in entries["id"].items()
    ]
    columns = {
        "Marked with it": texts(entries["id"].tolist(), "ct-short"),
        "Description": texts(entries["description"].str[:120].tolist(), "ct-long"),
        "Amount": texts(list(map(view.review().currency.text, entries["amount"])), "ct-number"),
        "Misstated": [cell(own, "ct-number") for own in inputs],
    }
    under = "Each counts once, with its own amount."
    if len(offered) > MOST_ROWS:
        under += f" The other {len(offered) - MOST_ROWS:,} entries keep what is proposed for them."
    markup = listing(columns, [False] * len(entries), under)
    if any(own.misstated is None for own in offered.values()):
        label = "Where no amount is given, the whole entry is misstated"
        markup += f'<label class="ct-check"><input type="checkbox" name="whole">{label}</label>'
    return markup
