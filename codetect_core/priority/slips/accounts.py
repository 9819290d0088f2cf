"""The wrong account in one leg's place, and debits and credits the wrong way round."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from codetect_core.base.arrays import Ints, owners, rows_of, take_or_none
from codetect_core.priority.slips.checker import Checker, Suspects, alone, ratio
from codetect_core.priority.slips.circles import Lookup
from codetect_core.priority.slips.phrases import Finding, testimonies, things, verb

USUAL = 0.75  # the share from which a rival account is the rule, without any word to say so


def wrong_accounts(checker: Checker, chosen: Ints) -> Iterator[Suspects]:
    """`wrong` and `right` are legs of signatures that are otherwise the same."""
    peers, legs = checker.peers, checker.peers.legs
    booking, wrong, right = _proposals(checker, chosen)
    corrected = checker.support(booking, signature=legs.signature[right])
    witnesses, _ = checker.compare(booking, corrected)
    for kind, (circles, circle_of) in peers.kinds.items():
        circle = circle_of[checker.wording[booking]]
        with_wrong = (circles.with_leg(circle, legs.code[wrong]) - 1).clip(0)
        with_right = circles.with_leg(circle, legs.code[right])
        with_rest = (circles.with_rest(circle, legs.rest[wrong]) - 1).clip(0)
        witnesses[f"{kind}_account_alone"] = alone(with_right, with_wrong)
        witnesses[f"{kind}_rest_agrees"] = corrected[kind, "any"] / (with_rest + 1)
        if kind == "wording":
            witnesses["wording_account"] = ratio(with_right, with_wrong)
        if kind == "all":
            # A seldom-used account may serve just this, but one used nowhere else may be mistyped.
            witnesses["used_otherwise"] = ratio(with_wrong, checker.standing(booking)["all", "any"])
            witnesses["used_nowhere"] = with_wrong == 0
    suspects = Suspects(
        slip="account",
        booking=booking,
        at_stake=_leg_amounts(checker, booking, legs.code[wrong]),
        wrong=wrong,
        right=right,
        witnesses=witnesses,
    )
    same_type = checker.types[legs.account[wrong]] == checker.types[legs.account[right]]
    yield suspects.take(same_type)
    yield replace(suspects.take(~same_type), slip="type")


def _proposals(checker: Checker, chosen: Ints) -> tuple[Ints, Ints, Ints]:
    """For each leg, every circle proposes its commonest rival, if that is the commoner one."""
    peers, legs = checker.peers, checker.peers.legs
    leg, starts = rows_of(legs.start, checker.signature[chosen])
    booking = chosen[owners(starts)]
    wording = checker.wording[booking]
    place = np.searchsorted(peers.amounts, checker.bookings.amount[booking])
    askers = [(circles, circle_of[wording]) for circles, circle_of in peers.kinds.values()]
    asked, proposed = [], []
    for circles, circle in [*askers, (peers.by_amount, place)]:
        rival = circles.usual_leg(circle, legs.rest[leg], but=leg)
        with_own = (circles.count(circle, legs.signature[leg]) - 1).clip(0)
        with_rival = circles.count(circle, take_or_none(legs.signature, rival))
        asked.append(np.flatnonzero(with_rival > with_own))
        proposed.append(rival[asked[-1]])
    distinct = Lookup(np.concatenate(asked), np.concatenate(proposed))
    return booking[distinct.first], leg[distinct.first], distinct.second


def _leg_amounts(checker: Checker, booking: Ints, code: Ints) -> Ints:
    rows, _ = rows_of(checker.bookings.leg_start, np.unique(booking))
    own_booking, node, amount = checker.bookings.legs.take(rows).to_numpy().T
    own = Lookup(own_booking, 2 * checker.account_of_node[node] + (amount > 0))
    return np.abs(amount[own.find(booking, code)])


def tell_wrong_accounts(checker: Checker, suspects: Suspects) -> Iterator[Finding]:
    legs, booking = checker.peers.legs, suspects.booking
    signature = legs.signature[suspects.right]
    corrected = checker.support(booking, signature=signature)
    amount = checker.bookings.amount[booking]
    told = testimonies(checker, booking, corrected, signature=signature, amount=amount)
    rest = legs.rest[suspects.wrong]
    with_rest = checker.peers.everyone.with_rest(np.zeros(len(booking), np.int64), rest)
    is_usual = corrected["all", "any"] >= USUAL * (with_rest - 1)
    alike = checker.standing(booking)["all", "any"]
    for i, said in enumerate(told):
        wrong_leg, right_leg = suspects.wrong[i], suspects.right[i]
        side = "debit" if legs.is_debit[wrong_leg] else "credit"
        wrong, right = legs.account[wrong_leg], legs.account[right_leg]
        doubted = {
            "wrong_account": legs.accounts[wrong],
            "wrong_side": 1 if side == "debit" else -1,
        }
        if (said.is_only_rarity and not is_usual[i]) or said.is_one_voice:
            ours = f"{_this_one(alike[i])} {verb(side, alike[i] + 1)} {checker.titles[wrong]}"
            others = f"Of the {with_rest[i]:,} {things(checker)} on otherwise the same accounts"
            reason = f"{others}, {ours}."
            yield Finding(reason=reason, is_only_rarity=True, **doubted)
            continue
        theirs = f"{verb(side, said.support)} {checker.titles[right]}"
        circle = said.worded + said.sized
        if said.is_whole_circle:
            count = f"{said.support:,} " * (said.support > 1)
            others = f"The other {count}{things(checker, said.support)}{circle} {theirs}"
            reason = f"{others}; this one {side}s {checker.titles[wrong]}."
        else:
            others = f"Of the {things(checker)}{circle} on otherwise the same accounts"
            ours = f"{_this_one(said.against)} {verb(side, said.against + 1)}"
            reason = f"{others}, {said.support:,} {theirs}; {ours} {checker.titles[wrong]}."
        yield said.finding(reason, right_account=legs.accounts[right], **doubted)


def _this_one(more: int) -> str:
    return f"this one and {more:,} more" if more else "only this one"


def reversed_sides(checker: Checker, chosen: Ints) -> Iterator[Suspects]:
    """`wrong` and `right` are signatures."""
    mirror = checker.mirror[chosen]
    booking = chosen[(mirror >= 0) & (mirror != checker.signature[chosen])]
    corrected = checker.support(booking, signature=checker.mirror[booking])
    witnesses, is_preferred = checker.compare(booking, corrected)
    suspects = Suspects(
        slip="reversed",
        booking=booking,
        at_stake=checker.bookings.amount[booking],
        wrong=checker.signature[booking],
        right=checker.mirror[booking],
        witnesses=witnesses,
    )
    yield suspects.take(is_preferred)


def tell_reversed_sides(checker: Checker, suspects: Suspects) -> Iterator[Finding]:
    booking = suspects.booking
    corrected = checker.support(booking, signature=suspects.right)
    amount = checker.bookings.amount[booking]
    told = testimonies(checker, booking, corrected, signature=suspects.right, amount=amount)
    for said, credited in zip(told, checker.ties["credit"].to_numpy()[booking], strict=True):
        others = f"Of the {things(checker)}{said.worded}{said.sized} on these accounts"
        has = "has" if said.support == 1 else "have"
        theirs = f"{said.support:,} {has} debits and credits the other way round"
        ours = f"{_this_one(said.against)} {'have' if said.against else 'has'} them this way"
        example = f", with {checker.node_titles[credited]} credited" * bool(credited >= 0)
        yield said.finding(f"{others}, {theirs}; {ours}{example}.")
