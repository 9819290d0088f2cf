"""A booking that is rare, whether or not a correction comes to mind. Surprise tells why."""

from collections.abc import Iterator

from codetect_core.base.arrays import Ints
from codetect_core.priority.slips.checker import Checker, Suspects, alone
from codetect_core.priority.slips.phrases import Finding


def rare_bookings(checker: Checker, chosen: Ints) -> Iterator[Suspects]:
    standing, amount = checker.standing(chosen), checker.bookings.amount[chosen]
    witnesses = {}
    for kind in "wording", "all":
        others = checker.peers.others(kind, checker.wording[chosen])
        witnesses[f"{kind}_any_alone"] = alone(others, standing[kind, "any"])
    yield Suspects(
        slip="unusual",
        booking=chosen,
        at_stake=amount,
        wrong=amount,
        right=amount,
        witnesses=witnesses,
    )


def tell_nothing(checker: Checker, suspects: Suspects) -> Iterator[Finding]:
    return (Finding(reason="") for _ in suspects.booking)
