"""A booking that is rare, whether or not a correction comes to mind. Surprise tells why."""

from collections.abc import Iterator

import numpy as np

from codetect_core.base.arrays import Ints
from codetect_core.priority.slips.checker import Checker, Suspects, alone
from codetect_core.priority.slips.phrases import Finding

LARGE_ENOUGH = 200  # bookings: among fewer, most things happen once


def rare_bookings(checker: Checker, chosen: Ints) -> Iterator[Suspects]:
    standing, amount = checker.standing(chosen), checker.bookings.amount[chosen]
    witnesses = {}
    for kind in "wording", "all":
        others = checker.others(kind, chosen)
        witnesses[f"{kind}_any_alone"] = alone(others, standing[kind, "any"])
    place, node, _ = checker.legs_of(chosen)
    is_named = checker.names_account(chosen[place], checker.account_of_node[node])
    witnesses["own_unnamed"] = -np.bincount(place[is_named], minlength=len(chosen)).clip(max=1)
    is_innocent = checker.is_event[chosen] | checker.is_settled[chosen]
    is_innocent |= checker.others("all", chosen) < LARGE_ENOUGH
    yield Suspects(
        slip="unusual",
        booking=chosen,
        at_stake=amount,
        wrong=amount,
        right=amount,
        witnesses=witnesses,
        is_innocent=is_innocent,
    )


def tell_nothing(checker: Checker, suspects: Suspects) -> Iterator[Finding]:
    return (Finding(reason="") for _ in suspects.booking)
