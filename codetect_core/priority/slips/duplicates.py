"""A booking made twice. `related_entries` finds the pairs, as that takes the whole population."""

from collections.abc import Iterator

from codetect_core.base.arrays import Ints
from codetect_core.priority.related_entries import COPY_WITNESSES
from codetect_core.priority.slips.checker import Checker, Suspects
from codetect_core.priority.slips.phrases import Finding


def duplicates(checker: Checker, chosen: Ints) -> Iterator[Suspects]:
    ties = checker.ties
    booking = chosen[ties["is_copy"].to_numpy()[chosen]]
    amount = checker.bookings.amount[booking]
    yield Suspects(
        slip="duplicate",
        booking=booking,
        at_stake=amount,
        wrong=amount,
        right=0 * amount,
        witnesses={name: ties[name].to_numpy()[booking] for name in COPY_WITNESSES},
    )


def tell_duplicates(checker: Checker, suspects: Suspects) -> Iterator[Finding]:
    for tie in checker.ties.take(suspects.booking).itertuples():
        same = "accounts, amounts and description" if tie.same_words else "accounts and amounts"
        when = {-1: "", 0: " of the same day", 1: ", 1 day earlier"}
        when.setdefault(tie.days_later, f", {tie.days_later} days earlier")
        yield Finding(reason=f"Repeats the {same} of entry {tie.original}{when[tie.days_later]}.")
