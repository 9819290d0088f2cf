"""What bookkeeping itself rules out, however often it occurs. These odds are set, not fitted."""

from collections.abc import Iterator

import numpy as np

from codetect_core.base.arrays import Floats, Ints, sums
from codetect_core.knowledge.events import SENSELESS
from codetect_core.priority.slips.checker import Checker, Suspects
from codetect_core.priority.slips.phrases import Finding
from codetect_core.priority.ties import rows_about

BITS = {"paid_twice": 3.0, "senseless": 4.0, "overpaid": 1.0}
# For each doubling of its place among its like, so that one kind cannot fill the head.
LATER_PLACE = {"paid_twice": 0.0, "senseless": 0.5, "overpaid": 1.0}
LEAST_BITS = -2.5  # which still names the concern


def ruled_out(checker: Checker, chosen: Ints) -> Iterator[Suspects]:
    ties = checker.ties.ruled_out
    ties = ties[np.isin(ties.index, chosen)]
    ruled = ties.index.to_numpy()
    at_stake = {
        "paid_twice": ties["paid_again"].to_numpy(),
        "overpaid": ties["overpaid"].to_numpy(),
        "senseless": _senseless_amounts(checker, ruled),
    }
    for slip, amount in at_stake.items():
        place = ties["place_by_rule"].to_numpy()[amount > 0]
        booking, amount = ruled[amount > 0], amount[amount > 0]
        yield Suspects(
            slip=slip,
            booking=booking,
            at_stake=amount,
            wrong=amount,
            right=amount,
            witnesses={"place": place.clip(1)},
            is_innocent=np.zeros(len(booking), bool),
        )


def _senseless_amounts(checker: Checker, booking: Ints) -> Ints:
    """As much as both ends of the flow have, or 0."""
    amounts = np.zeros(len(booking), np.int64)
    rows = np.flatnonzero(checker.events.senseless[booking] >= 0)
    place, node, amount = checker.legs_of(booking[rows])
    flow = checker.events.senseless[booking[rows]][place]
    debit, credit = np.array([(own.debit, own.credit) for own in SENSELESS])[flow].T
    kind = checker.node_kinds[node]
    debited = sums(place, amount.clip(min=0) * (kind & debit != 0), len(rows))
    credited = sums(place, -amount.clip(max=0) * (kind & credit != 0), len(rows))
    amounts[rows] = np.minimum(debited, credited)
    return amounts


def bits_by_rule(suspects: Suspects) -> Floats:
    later = LATER_PLACE[suspects.slip] * np.log2(suspects.witnesses["place"])
    return (BITS[suspects.slip] - later).clip(LEAST_BITS)


def tell_paid_twice(checker: Checker, suspects: Suspects) -> Iterator[Finding]:
    ties = rows_about(checker.ties.ruled_out, suspects.booking)
    for tie, amount in zip(ties.itertuples(), suspects.at_stake, strict=True):
        reason = (
            f"Probably paid twice: entry {tie.paid_before} had paid {checker.money(amount)} "
            f"already, for the bill in entry {tie.paid_bill}, and no other bill of that amount was "
            "open."
        )
        yield Finding(reason=reason, original=tie.paid_before)


def tell_overpaid(checker: Checker, suspects: Suspects) -> Iterator[Finding]:
    bookings = checker.bookings
    ties = rows_about(checker.ties.ruled_out, suspects.booking)
    parties = bookings.parties.take(bookings.party[suspects.booking])
    for tie, party, amount in zip(ties.itertuples(), parties, suspects.at_stake, strict=True):
        account = checker.node_titles[tie.overpaid_node]
        reason = (
            f"Probably overpaid, so that {party or 'the supplier'} owes us "
            f"{checker.money(amount)}: by the ledger's end, its payments and credits on {account} "
            "exceed its bills by that much"
        )
        if tie.has_early_payments:
            reason += ", apart from early payments that may be for the year before"
        yield Finding(reason=f"{reason}.", wrong_account=bookings.accounts[tie.overpaid_node])


def tell_senseless(checker: Checker, suspects: Suspects) -> Iterator[Finding]:
    for booking in suspects.booking:
        flow = SENSELESS[checker.events.senseless[booking]]
        _, node, amount = checker.legs_of(np.array([booking]))
        kind = checker.node_kinds[node]
        debited = checker.node_titles[node[(amount > 0) & (kind & flow.debit != 0)][0]]
        credited = checker.node_titles[node[(amount < 0) & (kind & flow.credit != 0)][0]]
        reason = f"{flow.name}, though {flow.why}: it debits {debited} and credits {credited}."
        yield Finding(reason=reason)
