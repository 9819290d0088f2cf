"""What was found: each finding's amount and correction, and their sum against materiality."""

import json
from dataclasses import asdict, dataclass, fields
from math import isfinite

import numpy as np
import pandas as pd

from codetect_core.audit.log import Change, as_json
from codetect_core.audit.review import FINDING, Review
from codetect_core.base.errors import InputError
from codetect_core.base.money import format_amount
from codetect_core.priority.verdicts import OVERPAYMENTS
from codetect_core.results.corrections import Corrections

NEEDS_NOTE = "A finding needs a note that says what is wrong."


@dataclass(frozen=True)
class Details:
    misstated: float | None = None
    correcting_entry: str = ""
    evidence: str = ""  # a reference to what was seen

    def __post_init__(self) -> None:
        if self.misstated is not None and not (isfinite(self.misstated) and self.misstated >= 0):
            raise InputError("The amount misstated must be a number, and not negative.")
        if not (isinstance(self.correcting_entry, str) and isinstance(self.evidence, str)):
            raise InputError("A correcting entry and a reference must be text.")

    def as_change(self, entry: str) -> Change:
        return Change(entry, "finding", as_json(self))


def recorded_details(review: Review) -> dict[int, Details]:
    values = review.latest("finding")["value"]
    return {graph: Details(**json.loads(value)) for graph, value in values.items()}


def proposed_details(corrections: Corrections, graph: int) -> Details:
    """The correcting entry takes the entry as posted to what it probably should have been."""
    dataset, verdict = corrections.dataset, corrections.verdicts.iloc[graph]
    at_stake = float(verdict["at_stake"])
    if verdict["slip"] in OVERPAYMENTS:
        return Details(at_stake, _claim_on_supplier(corrections, graph, at_stake))
    if verdict["slip"] == "senseless":  # the ledger cannot tell what should have been posted
        return Details(_flow_amount(corrections, graph))
    corrected = corrections.corrected(graph)
    if corrected is None:
        return Details(at_stake if verdict["case"] else None)
    lines, catalog = dataset.lines_of(graph), dataset.database.catalog
    posted = lines.assign(
        account=catalog["name"].array.take(lines["node"]), amount=-lines["amount"]
    )
    changes = pd.concat([corrected, posted[list(corrected)]]).groupby("account")["amount"].sum()
    titles = dict(zip(catalog["name"], catalog["title"], strict=True))
    bookings = [
        f"{'Debit' if change > 0 else 'Credit'} {titles.get(account, account)}: "
        + format_amount(abs(int(change)), dataset.decimals)
        for account, change in changes[changes != 0].sort_values(ascending=False).items()
    ]
    return Details(at_stake if bookings else None, "\n".join(bookings))  # a detour nets to nothing


def _flow_amount(corrections: Corrections, graph: int) -> float | None:
    """What passes between the doubted lines. Their booking may hold more."""
    dataset = corrections.dataset
    amounts = dataset.lines_of(graph)["amount"][corrections.doubted(graph)]
    passed = int(min(amounts[amounts > 0].sum(), -amounts[amounts < 0].sum()))
    return passed / 10**dataset.decimals if passed else None


def _claim_on_supplier(corrections: Corrections, graph: int, excess: float) -> str:
    """The money did leave the bank, so the payment stands and the excess is owed back."""
    dataset = corrections.dataset
    lines = dataset.lines_of(graph)[corrections.overpaying(graph)]
    if lines.empty:
        return ""
    line = lines.iloc[0]
    supplier = line.get("party") or corrections.party_of(graph) or "the supplier"
    payable = dataset.database.catalog["title"].iat[line["node"]]
    amount = format_amount(round(excess * 10**dataset.decimals), dataset.decimals)
    return f"Debit a receivable from {supplier}: {amount}\nCredit {payable}: {amount}"


def findings_table(review: Review) -> pd.DataFrame:
    """The `Details` of each finding, indexed by graph and in rank order."""
    graphs = review.order[review.having(FINDING)[review.order]]
    recorded = recorded_details(review)
    rows = [asdict(recorded.get(graph, Details())) for graph in graphs]
    table = pd.DataFrame(rows, graphs, [own.name for own in fields(Details)])
    return table.astype({"misstated": float, "correcting_entry": "str", "evidence": "str"})


def summarise_findings(review: Review) -> dict[str, str | int | float]:
    amounts = findings_table(review)["misstated"]
    engagement = review.engagement
    summary: dict[str, str | int | float] = {"Findings": len(amounts)}
    if not review.analysis.dataset.is_ledger or amounts.empty:
        return summary
    is_trivial = amounts < (engagement.trivial or 0)
    total = float(np.nansum(amounts[~is_trivial]))
    summary["Misstated in all"] = total
    if is_trivial.any():
        trivial = f"{is_trivial.sum():,}, of {amounts[is_trivial].sum():,.2f} together"
        summary["Trivial, and not added"] = trivial
    if without := int((amounts.isna() & ~amounts.index.isin(review.groups.index)).sum()):
        summary["Without an amount"] = without
    if engagement.materiality:
        verdict = "below" if total < engagement.materiality else "AT OR ABOVE"
        share = total / engagement.materiality
        summary["Against materiality"] = f"{share:.1%}, {verdict} {engagement.materiality:,.2f}"
    return summary
