"""A booking made twice. `related/copies.py` finds the pairs, as that takes the whole population."""

from collections.abc import Iterator

from codetect_core.base.arrays import Ints
from codetect_core.priority.related.copies import COPY_WITNESSES
from codetect_core.priority.slips.checker import Checker, Suspects
from codetect_core.priority.slips.phrases import Finding, listed
from codetect_core.priority.ties import rows_about


def duplicates(checker: Checker, chosen: Ints) -> Iterator[Suspects]:
    booking = chosen[checker.ties.every["is_copy"].to_numpy()[chosen]]
    ties = rows_about(checker.ties.copies, booking)
    amount = checker.bookings.amount[booking]
    yield Suspects(
        slip="duplicate",
        booking=booking,
        at_stake=amount,
        wrong=amount,
        right=0 * amount,
        witnesses={name: ties[name].to_numpy() for name in COPY_WITNESSES},
        is_innocent=ties["innocent_repeat"].to_numpy(),
    )


def tell_duplicates(checker: Checker, suspects: Suspects) -> Iterator[Finding]:
    columns = ["original", "days_later", "same_party", "same_words", "same_document"]
    for tie in rows_about(checker.ties.copies[columns], suspects.booking).itertuples():
        same = ["accounts", "amounts"]
        if tie.same_party:
            same.append("party")
        if tie.same_words:
            same.append("description")
        evidence = f"it has the same {listed(same)}"
        if tie.same_document:
            evidence += ", and the same document number or nearly"
        reason = f"Probably a duplicate of entry {tie.original}{_when(tie.days_later)}: {evidence}."
        yield Finding(reason=reason, original=tie.original)


def _when(days_later: int) -> str:
    if days_later < 0:
        return ""
    if days_later == 0:
        return " of the same day"
    return ", 1 day earlier" if days_later == 1 else f", {days_later:,} days earlier"
