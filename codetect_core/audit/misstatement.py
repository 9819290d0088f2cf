"""Known and projected misstatement, kept apart, and what can be said against materiality."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from codetect_core.audit.findings import findings_table, with_whole_case
from codetect_core.audit.projection import Samples, samples_of
from codetect_core.audit.review import FOLLOW_UP, TO_REVIEW, Review
from codetect_core.base.arrays import Mask

Rows = dict[str, str | int | float]
KNOWN = "Misstated in all"
PROJECTED, UPPER_LIMIT = "Projected misstatement", "Upper misstatement limit"
VERDICT, METHOD = "Against materiality", "How it is projected"
NOT_YET, NO_SAMPLE = "Not yet known", "No sample was drawn"


@dataclass(frozen=True, kw_only=True)
class Misstatement:
    """`projected` and `upper_limit` are of the entries that the samples were drawn from.

    They include the findings in the samples, and no others. They are None without a sample, and
    until each sampled entry has its conclusion and its amount.
    """

    known: float | None = None  # the sum of the findings; None but for a ledger
    projected: float | None = None
    upper_limit: float | None = None
    verdict: str = ""
    figures: Rows = field(default_factory=dict)

    def rows(self) -> Rows:
        if not self.verdict:
            return dict(self.figures)
        return self.figures | {VERDICT: self.verdict}


def misstatement_of(review: Review) -> Misstatement:
    amounts = findings_table(review)["misstated"]
    if not review.analysis.dataset.is_ledger:
        return Misstatement(figures={"Findings": len(amounts)})
    sums = _Sums(review, amounts)
    return Misstatement(
        known=sums.known,
        projected=sums.projected,
        upper_limit=sums.upper_limit,
        verdict=_verdict(sums),
        figures=_known_rows(sums) | _projected_rows(sums),
    )


class _Sums:
    def __init__(self, review: Review, amounts: pd.Series) -> None:
        self.review, self.amounts = review, amounts
        self.samples = samples = samples_of(review)
        self.drawn = samples.drawn if samples else np.zeros(len(review.analysis.dataset), bool)
        self.is_trivial = amounts < (review.engagement.trivial or 0)
        is_drawn = self.drawn[amounts.index]
        self.known = self.rounded(amounts[~self.is_trivial].sum())
        self.outside_samples = self.rounded(amounts[~self.is_trivial & ~is_drawn].sum())
        # A trivial error in a sample stands for many like it, so it is projected too.
        self.errors = amounts[is_drawn & (amounts > 0)]
        self.waiting_for = self._waiting_for(int(amounts[is_drawn].isna().sum()))
        self.projected: float | None = None
        self.upper_limit: float | None = None
        if samples and not self.waiting_for:
            self.projected = self.rounded(samples.projected(self.errors))
            self.upper_limit = self.rounded(samples.upper_limit(self.errors))

    def text(self, amount: float) -> str:
        return self.review.currency.text(amount)

    def rounded(self, amount: float) -> float:
        return round(float(amount), self.review.analysis.dataset.decimals)

    def _waiting_for(self, without_amount: int) -> str:
        """What keeps the samples from being evaluated."""
        counts = {
            "unreviewed": _count(self.drawn & self.review.having(TO_REVIEW)),
            "to be followed up": _count(self.drawn & self.review.having(FOLLOW_UP)),
            "found wrong with no amount stated": without_amount,
        }
        told = [f"{_are(count)} {what}" for what, count in counts.items() if count]
        if not told:
            return ""
        return f"of {_entries(_count(self.drawn))} sampled, {' and '.join(told)}"


def _known_rows(sums: _Sums) -> Rows:
    amounts, trivial = sums.amounts, sums.amounts[sums.is_trivial]
    rows: Rows = {"Findings": len(amounts), KNOWN: sums.known}
    if len(trivial):
        rows["Trivial, and not added"] = f"{len(trivial):,}, of {sums.text(trivial.sum())} together"
    if without := int(amounts.isna().sum()):
        rows["Without an amount"] = without
    if shared := len(with_whole_case(sums.review)):
        rows["Recorded with a whole case's amount"] = f"{shared:,}, each counted at its own share"
    return rows


def _projected_rows(sums: _Sums) -> Rows:
    if not sums.samples:
        return {PROJECTED: NO_SAMPLE, UPPER_LIMIT: NO_SAMPLE}
    rows: Rows
    if sums.projected is None or sums.upper_limit is None:
        rows = {PROJECTED: NOT_YET, UPPER_LIMIT: NOT_YET}
        if len(sums.errors):
            so_far = sums.rounded(sums.samples.projected(sums.errors))
            rows["Projected from the findings so far"] = so_far
        return rows
    rows = {PROJECTED: sums.projected, UPPER_LIMIT: sums.upper_limit}
    if sums.outside_samples:
        rows["Known, outside the samples"] = sums.outside_samples
    return rows | {METHOD: _method(sums, sums.samples)}


def _method(sums: _Sums, samples: Samples) -> str:
    money = sums.review.analysis.dataset.graphs["amount"][samples.population].sum()
    sentences = [
        f"“{KNOWN}” is what is known. The projection and its limit are for the "
        f"{_entries(_count(samples.population))} of {sums.text(money)} that could be drawn."
    ]
    if not samples.interval:
        return f"{sentences[0]} All of that money was tested, so errors count as they are."
    sentences.append(
        f"The limit is the Stringer bound with Poisson factors, at {samples.confidence:g}% "
        f"confidence and an interval of {sums.text(samples.interval)}."
    )
    if len(samples.criteria) > 1:
        sentences.append("The samples are evaluated together, so that no entry counts twice.")
    if any(own.take == "random" for own in samples.criteria):
        sentences.append("A random sample projects its mean error per entry.")
    return " ".join(sentences)


def _verdict(sums: _Sums) -> str:
    materiality = sums.review.engagement.materiality
    if sums.waiting_for:
        return f"{NOT_YET}: {sums.waiting_for}."
    if not materiality:
        return "No materiality is stated."
    stated = f"materiality of {sums.text(materiality)}"
    if sums.known >= materiality and not sums.projected:
        return f"Known misstatement of {sums.text(sums.known)} is AT OR ABOVE {stated}."

    likely = sums.rounded(sums.outside_samples + (sums.projected or 0))
    at_most = sums.rounded(sums.outside_samples + (sums.upper_limit or 0))
    together = f"Known and projected misstatement come to {sums.text(likely)}"
    if likely >= materiality:
        return f"{together}, which is AT OR ABOVE {stated}."
    if sums.samples:
        at_confidence = f"at {sums.samples.confidence:g}% confidence"
        if at_most >= materiality:
            return (
                f"Inconclusive. {together}, but {at_confidence} could be as much as "
                f"{sums.text(at_most)}, which is AT OR ABOVE {stated}. More testing is needed."
            )
        found = f"{together}, and {at_confidence} to at most {sums.text(at_most)}, which"
    else:
        found = f"Known misstatement of {sums.text(sums.known)}"

    if without := int(sums.amounts.isna().sum()):
        return f"{NOT_YET}: {_entries(without)} found wrong with no amount stated."
    if sums.review.conclusions.empty:
        return f"{NOT_YET}: no entry has been reviewed."
    return " ".join([f"{found} is below {stated}.", *_reservations(sums)])


def _reservations(sums: _Sums) -> list[str]:
    """What a favourable verdict leaves out, or takes for granted."""
    review, samples, told = sums.review, sums.samples, []
    if still_open := review.counts[TO_REVIEW] + review.counts[FOLLOW_UP]:
        told.append(f"That may change: of the selected entries, {_are(still_open)} still open.")
    covered = review.selected | samples.population if samples else review.selected
    if beyond := review.analysis.population - _count(covered):
        told.append(f"It says nothing about {_entries(beyond)} neither selected nor sampled from.")
    if not samples:
        return told
    if grouped := _count(sums.drawn[review.groups.index]):
        told.append(f"Of the sampled entries, {_are(grouped)} concluded only as part of a group.")
    if not samples.interval:
        return told
    if any(own.take == "random" for own in samples.criteria):
        told.append(
            "A random sample can miss a few large entries, so its limit holds only if they are "
            "no more often wrong than small ones."
        )
    posted = review.analysis.dataset.graphs["amount"].to_numpy()[sums.errors.index]
    if (sums.errors > posted).any():
        told.append(
            "A sampled entry is misstated by more than its amount, so the limit may be too low."
        )
    return told


def _count(entries: Mask) -> int:
    return int(np.count_nonzero(entries))


def _entries(count: int) -> str:
    return "1 entry" if count == 1 else f"{count:,} entries"


def _are(count: int) -> str:
    return "1 is" if count == 1 else f"{count:,} are"
