"""The wrong account in one leg's place."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from codetect_core.base.arrays import Ints, Mask, take_or_none
from codetect_core.intake.tables.amounts import UNIT
from codetect_core.priority.slips.checker import (
    Checker,
    Suspects,
    Witnesses,
    alone,
    cases_made,
    makes_case,
    ratio,
)
from codetect_core.priority.slips.circles import Lookup
from codetect_core.priority.slips.peers import Counts

if TYPE_CHECKING:  # see `predictor_of` on why SciPy is not loaded here
    from codetect_core.priority.slips.prediction import Doubts

ANY_ACCOUNT = 0.02  # the share that no prediction can deny an account
NEARLY_ALL = 0.7  # of a circle
STRAY = 0.03  # of an account's bookings
SELDOM = 4  # other bookings
HABIT, EVENT_HABIT = 8, 4  # other bookings that are worded and booked the same
PROPOSING = ["wording", "rare_word", "party"]


def wrong_accounts(checker: Checker, chosen: Ints) -> Iterator[Suspects]:
    """`wrong` is a leg, and `right` the account that it probably belongs to."""
    for doubts in checker.peers.predictor.doubts(checker.booked.take(chosen)):
        suspects = _suspects(checker, chosen[doubts.row], doubts)
        booked = checker.peers.legs.account[suspects.wrong]
        same_type = checker.types[booked] == checker.types[suspects.right]
        yield suspects.take(same_type)
        yield replace(suspects.take(~same_type), slip="type")


def _suspects(checker: Checker, booking_of_doubt: Ints, doubts: "Doubts") -> Suspects:
    legs = checker.peers.legs
    doubt, right = _proposals(checker, booking_of_doubt, doubts)
    booking, wrong = booking_of_doubt[doubt], doubts.leg[doubt]
    own_share, right_share = doubts.own_share[doubt], doubts.share_of(doubt, right)
    node, amount = _own_legs(checker, booking, legs.code[wrong])
    right_node = checker.node_of_account[right]

    corrected = checker.support(booking, signature=legs.with_account(wrong, right))
    witnesses, _ = checker.compare(booking, corrected)
    witnesses |= _by_account(checker, booking, wrong, right, corrected)
    witnesses["predicted"] = np.log2((right_share + ANY_ACCOUNT) / (own_share + ANY_ACCOUNT))
    witnesses["predicted_share"] = right_share
    witnesses["names_right"] = checker.names_account(booking, right)
    witnesses["own_unnamed"] = -checker.names_account(booking, legs.account[wrong]).astype(np.int8)
    witnesses["would_settle"] = checker.open_items(right_node, -amount) > 0

    # The circles know a party or a wording that is too rare for the prediction.
    for kind in "wording", "party":
        agreeing = corrected[kind, "any"]
        share = witnesses[f"{kind}_rest_agrees"] * agreeing / (agreeing + 1)
        witnesses["predicted_share"] = np.maximum(witnesses["predicted_share"], share)

    is_choice = checker.is_choice(node, right_node) & ~witnesses["would_settle"]
    is_choice &= ~_is_in_another_journal(checker, booking, wrong, right)
    is_settled = checker.ties.every["settled_node"].to_numpy()[booking] == node
    is_innocent = is_choice | is_settled | _is_ordinary(checker, booking, corrected, witnesses)
    return Suspects(
        slip="account",
        booking=booking,
        at_stake=np.abs(amount),
        wrong=wrong,
        right=right,
        witnesses=witnesses,
        is_innocent=is_innocent,
    )


def _proposals(checker: Checker, booking: Ints, doubts: "Doubts") -> tuple[Ints, Ints]:
    """The prediction proposes an account, and so does each circle, if it prefers that one."""
    peers, legs, leg = checker.peers, checker.peers.legs, doubts.leg
    predicted = np.flatnonzero(doubts.rival >= 0)
    is_likelier = doubts.share_of(predicted, doubts.rival[predicted]) > doubts.own_share[predicted]
    asked, proposed = [predicted[is_likelier]], [doubts.rival[predicted[is_likelier]]]
    circle_of = checker.circles_of(booking)
    for kind in PROPOSING:
        circles, circle = peers.kinds[kind], circle_of[kind]
        rival = circles.usual_leg(circle, legs.rest[leg], but=leg)
        with_own = (circles.count(circle, legs.signature[leg]) - 1).clip(0)
        with_rival = circles.count(circle, take_or_none(legs.signature, rival))
        asked.append(np.flatnonzero(with_rival > with_own))
        proposed.append(legs.account[rival[asked[-1]]])
    distinct = Lookup(np.concatenate(asked), np.concatenate(proposed))
    return distinct.first, distinct.second


def _own_legs(checker: Checker, booking: Ints, code: Ints) -> tuple[Ints, Ints]:
    """The node and amount of each booking's leg with this code."""
    distinct, place = np.unique(booking, return_inverse=True)
    own_place, node, amount = checker.legs_of(distinct)
    row = Lookup(own_place, 2 * checker.account_of_node[node] + (amount > 0)).find(place, code)
    return node[row], amount[row]


def _by_account(
    checker: Checker, booking: Ints, wrong: Ints, right: Ints, corrected: Counts
) -> Witnesses:
    """How the circles use the two accounts, whatever else their bookings hold."""
    legs, witnesses = checker.peers.legs, {}
    right_code = 2 * right + legs.is_debit[wrong]
    for kind, circle in checker.circles_of(booking).items():
        circles = checker.peers.kinds[kind]
        with_wrong = (circles.with_leg(circle, legs.code[wrong]) - 1).clip(0)
        with_right = circles.with_leg(circle, right_code)
        with_rest = (circles.with_rest(circle, legs.rest[wrong]) - 1).clip(0)
        witnesses[f"{kind}_account_alone"] = alone(with_right, with_wrong)
        witnesses[f"{kind}_rest_agrees"] = corrected[kind, "any"] / (with_rest + 1)
        if kind in ("wording", "party"):
            witnesses[f"{kind}_account"] = ratio(with_right, with_wrong)
        if kind == "all":
            # A seldom-used account may serve just this, but one used nowhere else may be mistyped.
            witnesses["used_otherwise"] = ratio(
                with_wrong, checker.as_booked(booking)["all", "any"]
            )
            novelty = checker.novelty[legs.account[wrong]]
            witnesses["used_nowhere"] = novelty * (with_wrong == 0)
            witnesses["seldom_used"] = novelty * (with_wrong < SELDOM)
    return witnesses


def _is_ordinary(checker: Checker, booking: Ints, corrected: Counts, witnesses: Witnesses) -> Mask:
    """A slip within an ordinary event is still one, but it takes more than rarity to show it."""
    as_booked = checker.as_booked(booking)
    cases = cases_made(corrected, as_booked)
    is_habit = (as_booked["wording", "any"] >= HABIT) & ~cases["wording", "any"]
    is_habit |= checker.is_event[booking] & (as_booked["wording", "any"] >= EVENT_HABIT)
    is_named = (witnesses["own_unnamed"] < 0) & ~witnesses["names_right"]
    is_marked = checker.ties.every["is_marked"].to_numpy()[booking]
    looks_ordinary = checker.is_event[booking] | is_marked | is_named

    by_wording = cases["wording", "any"] & (witnesses["wording_rest_agrees"] >= NEARLY_ALL)
    by_word = cases["rare_word", "any"] & (witnesses["rare_word_rest_agrees"] >= NEARLY_ALL)
    by_word &= ~checker.has_new_word[booking]  # a fridge from the usual shop has a word of its own
    by_amount = makes_case(corrected["telling_word", "same"], as_booked["telling_word", "any"])
    has_cents = checker.bookings.amount[booking] % UNIT != 0  # round sums are equal by chance
    by_amount |= makes_case(corrected["all", "same"], as_booked["all", "any"]) & has_cents
    is_shown = by_wording | by_word | by_amount | witnesses["would_settle"]
    return is_habit | (looks_ordinary & ~is_shown)


def _is_in_another_journal(checker: Checker, booking: Ints, wrong: Ints, right: Ints) -> Mask:
    """Where each bank has its journal, the bank is no choice."""
    peers, journal = checker.peers, checker.booked["journal"].to_numpy()[booking]
    booked = peers.legs.account[wrong]
    here = peers.by_journal.with_account(journal, booked)
    is_stray = here <= STRAY * peers.everyone.with_account(0 * journal, booked)
    with_right = peers.by_journal.with_account(journal, right)
    return is_stray & (with_right > NEARLY_ALL * peers.by_journal.others(journal))
