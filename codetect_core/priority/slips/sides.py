"""Debits and credits the wrong way round. A credit note or a refund looks the same."""

from collections.abc import Iterator

import numpy as np

from codetect_core.base.arrays import Ints, Mask
from codetect_core.knowledge.events import EVENTS, kind_set
from codetect_core.priority.events import is_among
from codetect_core.priority.slips.checker import Checker, Suspects, cases_made
from codetect_core.priority.slips.phrases import Finding, counted, sized, testimonies, things


def reversed_sides(checker: Checker, chosen: Ints) -> Iterator[Suspects]:
    """`wrong` and `right` are signatures."""
    mirror = checker.mirror[chosen]
    booking = chosen[(mirror >= 0) & (mirror != checker.signature[chosen])]
    booking = booking[_may_be_preferred(checker, booking)]
    corrected = checker.support(booking, signature=checker.mirror[booking])
    witnesses, is_preferred = checker.compare(booking, corrected)
    # A bill that is entered the wrong way round stays open, beside its payment.
    place, node, amount = checker.legs_of(booking)
    has_open_twin = checker.open_items(node, amount) > 1
    would_settle = np.bincount(place[has_open_twin], minlength=len(booking)) > 0
    witnesses["would_settle"] = would_settle

    cases = cases_made(corrected, checker.as_booked(booking))
    is_innocent = ~np.any(list(cases.values()), axis=0)
    # An amount that recurs finds its opposite by chance.
    is_innocent |= checker.is_settled[booking] & ~cases["all", "same"]
    is_innocent |= checker.ties.every["is_marked"].to_numpy()[booking]
    # A credit note is told from a slip by its own words, and by an amount that does not recur.
    is_worded_as_usual = cases["rare_word", "any"] & ~checker.has_new_word[booking]
    is_worded_as_usual |= cases["wording", "any"]
    is_two_way = is_among(checker.events.ordinary[booking], [own.is_two_way for own in EVENTS])
    is_everyday = is_two_way | checker.ties.every["event_is_common"].to_numpy()[booking]
    is_more_than_rare = would_settle | cases["all", "same"] | (is_worded_as_usual & ~is_everyday)
    is_innocent |= checker.is_event[booking] & ~is_more_than_rare
    # Reimbursements say "reimburse" whichever way they run.
    may_say_so = is_preferred & ~is_innocent & ~cases["wording", "any"]
    is_innocent[may_say_so] = checker.says("credit", booking[may_say_so])
    moves_no_money = checker.events.kinds[booking] & kind_set("MONEY") == 0
    may_say_so &= ~is_innocent & moves_no_money
    is_innocent[may_say_so] = checker.says("credit_note", booking[may_say_so])
    suspects = Suspects(
        slip="reversed",
        booking=booking,
        at_stake=checker.bookings.amount[booking],
        wrong=checker.signature[booking],
        right=checker.mirror[booking],
        witnesses=witnesses,
        is_innocent=is_innocent,
    )
    yield suspects.take(is_preferred)


def _may_be_preferred(checker: Checker, booking: Ints) -> Mask:
    """Whether in some circle more run the other way than run this way at a like amount."""
    as_booked, mirror = checker.as_booked(booking), checker.mirror[booking]
    outnumbered = [
        checker.peers.kinds[kind].count(circle, mirror) > as_booked[kind, "like"]
        for kind, circle in checker.circles_of(booking).items()
    ]
    return np.any(outnumbered, axis=0)


def tell_reversed_sides(checker: Checker, suspects: Suspects) -> Iterator[Finding]:
    booking = suspects.booking
    corrected = checker.support(booking, signature=suspects.right)
    amount = checker.bookings.amount[booking]
    told = testimonies(checker, booking, corrected, signature=suspects.right, amount=amount)
    for said, credited in zip(told, checker.ties.every["credit"].to_numpy()[booking], strict=True):
        conclusion = "Probably the wrong way round"
        if credited >= 0:
            conclusion += f", with {checker.node_titles[credited]} credited"
        circle = said.cited.circle + sized(checker, said.cited.low, said.cited.high)
        others = f"the other {things(checker)}{circle}"
        theirs = f"{counted(said.support, 'runs', 'run')} the other way"
        ours = f"{counted(said.against, 'runs', 'run')} this way"
        reason = f"{conclusion}: of {others} on these accounts, {theirs} and {ours}."
        yield Finding(reason=reason, cited=said.cited)
