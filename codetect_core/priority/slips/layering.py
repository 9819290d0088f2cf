"""A sum that is debited and credited to one further account on its way."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints
from codetect_core.priority.bookings import money
from codetect_core.priority.slips.checker import Checker, Suspects, ratio
from codetect_core.priority.slips.phrases import Finding, things


def detours(checker: Checker, chosen: Ints) -> Iterator[Suspects]:
    """`wrong` is the node passed through. A clearing account has many such detours."""
    own = checker.bookings.detours
    booking, node, amount = own[own["booking"].isin(chosen)].to_numpy().T
    signature = checker.signature[booking]
    keys = pd.MultiIndex.from_arrays([signature, checker.bookings.accounts.take(node)])
    alike = _others(checker, ["signature", "account"], keys)
    direct = (checker.standing(booking)["all", "any"] - alike).clip(0)
    through = _others(checker, ["account"], checker.bookings.accounts.take(node))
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
        right=signature,
        witnesses=witnesses,
    )


def _others(checker: Checker, by: list[str], keys: pd.Index) -> Ints:
    counts = checker.peers.habits.detours.groupby(by)["count"].sum()
    return (counts.reindex(keys, fill_value=0).to_numpy() - 1).clip(0)


def tell_detours(checker: Checker, suspects: Suspects) -> Iterator[Finding]:
    accounts = checker.bookings.accounts.take(suspects.wrong)
    through = _others(checker, ["account"], accounts)
    alike = checker.standing(suspects.booking)["all", "any"]
    signatures = checker.bookings.signature[suspects.booking].view(np.int64)
    for i, node in enumerate(suspects.wrong):
        detour = (
            f"Debits and credits {checker.node_titles[node]} with {money(suspects.at_stake[i])}"
        )
        others = f"{through[i] or 'no'} other {things(checker, max(1, through[i]))}"
        reason = (
            f"{detour}, which changes nothing; {others} {'do' if through[i] > 1 else 'does'} so."
        )
        if alike[i]:
            has = "has" if alike[i] == 1 else "have"
            reason += f" Detours aside, {alike[i]:,} more {has} the same accounts."
        yield Finding(reason=reason, wrong_account=accounts[i], signature=int(signatures[i]))
