"""A sum that is debited and credited to one further account on its way."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask
from codetect_core.knowledge.events import PASSAGES
from codetect_core.priority.slips.checker import Checker, Suspects, ratio
from codetect_core.priority.slips.phrases import Cited, Finding, listed, only_others

HABIT = 5  # other bookings that do the same make it one,
OF_ITS_LIKE = 0.1  # if they are this share of those with its other accounts
CLEARING = 50  # so many on any accounts make the account a clearing account


def detours(checker: Checker, chosen: Ints) -> Iterator[Suspects]:
    """`wrong` is the node passed through. A clearing account has many such detours."""
    booking, node, amount = _detours_of(checker, chosen)
    alike, through = _other_detours(checker, booking, node)
    with_its_legs = checker.as_booked(booking)["all", "any"]
    direct = (with_its_legs - alike).clip(0)
    is_habit = (alike >= HABIT) & (alike >= OF_ITS_LIKE * with_its_legs)
    is_habit |= (through >= CLEARING) & (through >= OF_ITS_LIKE * with_its_legs)
    witnesses = {
        "usually_direct": ratio(direct, alike),
        "detour_alone": 1 / (1 + alike),
        "seldom_passed": -np.log2(1 + through).clip(max=4),
    }
    yield Suspects(
        slip="layering",
        booking=booking,
        at_stake=amount,
        wrong=node,
        right=checker.signature[booking],
        witnesses=witnesses,
        is_innocent=is_habit | _is_explained(checker, booking, node),
    )


def _detours_of(checker: Checker, chosen: Ints) -> tuple[Ints, Ints, Ints]:
    own = checker.bookings.detours
    booking, node, amount = own[own["booking"].isin(chosen)].to_numpy().T
    return booking, node, amount


def _other_detours(checker: Checker, booking: Ints, node: Ints) -> tuple[Ints, Ints]:
    """How many other bookings pass through the account: with the same legs, and with any."""
    known, accounts = checker.peers.habits.detours, checker.bookings.accounts.take(node)
    keys = pd.MultiIndex.from_arrays([checker.signature[booking], accounts])
    alike = known.groupby(["signature", "account"])["count"].sum().reindex(keys)
    through = known.groupby("account")["count"].sum().reindex(accounts)
    return alike.to_numpy() - 1, through.to_numpy() - 1


def _is_explained(checker: Checker, booking: Ints, node: Ints) -> Mask:
    """Whether the booking's own accounts give the detour a purpose."""
    kind, beside = checker.node_kinds[node], checker.events.kinds[booking]
    is_passage = np.zeros(len(booking), bool)
    for via, one, other in PASSAGES:
        is_passage |= (kind & via != 0) & (beside & one != 0) & (beside & other != 0)
    # A charge and its waiver on an account that the booking has anyway.
    place, leg_node, _ = checker.legs_of(booking)
    is_own_account = np.bincount(place[leg_node == node[place]], minlength=len(booking)) > 0
    return is_passage | is_own_account


def tell_detours(checker: Checker, suspects: Suspects) -> Iterator[Finding]:
    """The reason names every account that is passed through."""
    booking, node, amount = _detours_of(checker, suspects.booking)
    _, through = _other_detours(checker, booking, node)
    firsts, ends = (np.searchsorted(booking, suspects.booking, side) for side in ("left", "right"))
    names = checker.bookings.accounts.tolist()
    signatures = checker.bookings.signature[suspects.booking].view(np.int64)
    for first, end, wrong, signature in zip(firsts, ends, suspects.wrong, signatures, strict=True):
        own = slice(first, end)
        titles = checker.node_titles[node[own]].tolist()
        if len(set(amount[own])) == 1:
            passage = f"{checker.money(amount[first])} goes in and out of {listed(titles)}"
        else:
            moved = zip(titles, amount[own], strict=True)
            sums = [f"{title} ({checker.money(size)})" for title, size in moved]
            passage = f"sums go in and out of {listed(sums)}"
        others = through[own][node[own] == wrong][0]
        subject = f"{only_others(checker, others)} {'pass' if others > 1 else 'passes'}"
        evidence = f"{subject} a sum through {checker.node_titles[wrong]}"
        yield Finding(
            reason=f"Probably a needless detour: {passage}. {evidence}.",
            wrong_account=names[wrong],
            cited=Cited(signature=int(signature)),
        )
