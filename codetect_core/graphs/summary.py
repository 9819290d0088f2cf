"""The facts about a population that an auditor documents before testing it."""

import operator
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from codetect_core.base.money import Currency
from codetect_core.graphs.record import Control, Intake, place
from codetect_core.graphs.words import LEDGER_WORDS, Words


@dataclass(frozen=True)
class Totals:
    """Totals of disjoint sets of graphs add up."""

    graphs: int
    lines: int
    edges: int
    debits: int
    credits: int
    unbalanced: int
    nodes: Counter[tuple[str, str]]  # lines by name and label
    days: Counter[pd.Timestamp]  # the first and the last
    currencies: Counter[str]

    def __add__(self, other: "Totals") -> "Totals":
        return Totals(*map(operator.add, vars(self).values(), vars(other).values()))


def currency_code(intake: Intake, on_lines: Iterable[str]) -> str:
    """The currency that the files state, or the one that every line has."""
    codes = list(on_lines)
    return intake.about.get("currency") or (codes[0] if len(codes) == 1 else "")


def describe_totals(
    totals: Totals, intake: Intake, words: Words, decimals: int, code: str | None = None
) -> dict[str, str]:
    """`code` is the currency, if the auditor has stated it."""
    days = totals.days
    facts = {
        "Rows read": f"{intake.rows_read:,}",
        "Rows used": f"{intake.rows_read - len(intake.set_aside):,}",
        "Rows set aside": f"{len(intake.set_aside):,}",
        words.graphs.capitalize(): f"{totals.graphs:,}",
        words.nodes.capitalize(): f"{len({name for name, _ in totals.nodes}):,}",
        words.labels.capitalize(): f"{len({label for _, label in totals.nodes}):,}",
        "Period": f"{min(days):%Y-%m-%d} to {max(days):%Y-%m-%d}" if days else "no dates",
    }
    if words is not LEDGER_WORDS:
        return facts | {words.edges.capitalize(): f"{totals.edges:,}"}
    mixed = [f"{name} ({n:,} lines)" for name, n in totals.currencies.most_common() if name]
    if len(mixed) > 1:
        facts["Mixed currencies"] = ", ".join(mixed[:6]) + (", …" if len(mixed) > 6 else "")
    currency = Currency.of(code or currency_code(intake, totals.currencies), decimals)
    differ = totals.debits != totals.credits  # then no digit is rounded away
    return facts | {
        "Lines": f"{totals.lines:,}",
        "Total debits": currency.of_units(totals.debits, decimals, exact=differ),
        "Total credits": currency.of_units(totals.credits, decimals, exact=differ),
        "Unbalanced entries": f"{totals.unbalanced:,}",
        **_describe_controls(intake.controls),
    }


def _describe_controls(controls: list[Control]) -> dict[str, str]:
    differing = sum(not control.agrees for control in controls)
    outcome = f"{differing} of {len(controls)} DIFFER" if differing else "all agree"
    return {"Control totals": outcome} if controls else {}


def summary_text(summary: dict[str, str], intake: Intake) -> str:
    lines = [f"{name + ':':<20} {value}" for name, value in summary.items()]
    roles = [f"{role}={'+'.join(names)}" for role, names in intake.mapping.columns.items() if names]
    if roles:
        lines.append(f"{'Columns:':<20} {', '.join(roles)}")
    if len(intake.accounts):
        sources = [
            f"{name} ({n:,})" for name, n in intake.accounts["source"].value_counts().items()
        ]
        lines.append(f"{'Account types from:':<20} {', '.join(sources)}")
    lines += [f"Control total: {control}" for control in intake.controls]
    for reason, rows in intake.set_aside.groupby("reason"):
        lines.append(f"Set aside: {reason}: {len(rows):,} (first: {place(rows, 0)}).")
    return "\n".join(lines + [f"Note: {note}" for note in intake.notes])
