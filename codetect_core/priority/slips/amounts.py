"""A wrong amount: a tenfold or hundredfold, or a slip of the hand in one that recurs."""

from collections.abc import Iterator

import numpy as np

from codetect_core.base.arrays import Ints, Mask, numbered, owners, rows_of
from codetect_core.priority.bookings import CENT, money
from codetect_core.priority.slips.checker import Checker, Suspects, Witnesses, alone, ratio
from codetect_core.priority.slips.circles import Lookup
from codetect_core.priority.slips.peers import Counts, like_range, zeros_of
from codetect_core.priority.slips.phrases import Finding, amounts, testimonies, things

SWAPPED_PLACES = 9
ESTABLISHED = 5  # an amount that so many others have too is no slip of the hand
LARGEST = np.iinfo(np.int64).max // 400


def shifted_amounts(checker: Checker, chosen: Ints) -> Iterator[Suspects]:
    """A tenfold or hundredfold leaves a zero or two at the end of every line."""
    bookings, peers = checker.bookings, checker.peers
    leg, starts = rows_of(bookings.leg_start, chosen)
    leg_amount = np.abs(bookings.legs["amount"].to_numpy()[leg])
    divisor = np.gcd.reduceat(leg_amount, starts[:-1])
    tenfold, hundredfold = (np.flatnonzero(divisor % (n * CENT) == 0) for n in (10, 100))
    row = np.append(tenfold, hundredfold)
    factor = np.repeat([10, 100], [len(tenfold), len(hundredfold)])
    booking = chosen[row]
    wrong = bookings.amount[booking]
    right = wrong // factor

    signature, standing = checker.signature[booking], checker.standing(booking)
    witnesses, is_preferred = checker.compare(booking, _support(checker, booking, right))
    as_round = peers.as_round(signature, wrong) - 1
    as_plain = peers.as_round(signature, right) - (zeros_of(right) == zeros_of(wrong))
    witnesses["rounder"] = ratio(as_plain, as_round)
    distinct_amounts = np.bincount(Lookup(owners(starts), numbered(leg_amount)).first)
    witnesses["every_line_round"] = (distinct_amounts[row] - 1).clip(max=2) * np.log10(factor)
    witnesses["tenfold"] = factor == 10
    from_half_up = peers.between(wrong // 2, np.full(len(wrong), np.iinfo(np.int64).max))
    for kind in "telling_word", "all":
        circles, circle_of = peers.kinds[kind]
        circle = circle_of[checker.wording[booking]]
        _, as_large = circles.support(circle, signature, [from_half_up])
        witnesses[f"{kind}_largest"] = alone(standing[kind, "any"], (as_large - 1).clip(0))
    yield _suspects("shifted", booking, wrong, right, witnesses).take(is_preferred)


def mistyped_amounts(checker: Checker, chosen: Ints) -> Iterator[Suspects]:
    """An amount that recurs, with two digits swapped, or a zero or two dropped."""
    peers = checker.peers
    is_new = checker.standing(chosen)["all", "same"] < ESTABLISHED
    chosen = chosen[is_new & (checker.bookings.amount[chosen] < LARGEST)]
    amount = checker.bookings.amount[chosen]
    variants = [_swapped(amount, CENT * 10**place) for place in range(SWAPPED_PLACES)]
    variants += [amount * 10, amount * 100]
    rows = [np.flatnonzero((own != amount) & peers.recurs(own)) for own in variants]
    right = np.concatenate([own[row] for own, row in zip(variants, rows, strict=True)])
    booking = chosen[np.concatenate(rows)]
    whole_ledger = np.zeros(len(booking), np.int64)
    same = [peers.between(right, right)]
    _, with_right = peers.everyone.support(whole_ledger, checker.signature[booking], same)
    is_commoner = with_right > checker.standing(booking)["all", "same"] + 1
    booking, right = booking[is_commoner], right[is_commoner]

    corrected, standing = _support(checker, booking, right), checker.standing(booking)
    witnesses, _ = checker.compare(booking, corrected)
    wrong = checker.bookings.amount[booking]
    witnesses["swapped"] = right < 10 * wrong
    for kind in "wording", "all":
        witnesses[f"{kind}_fixed"] = corrected[kind, "same"] / (standing[kind, "any"] + 1)
    yield _suspects("mistyped", booking, wrong, right, witnesses)


def _suspects(slip: str, booking: Ints, wrong: Ints, right: Ints, witnesses: Witnesses) -> Suspects:
    return Suspects(
        slip=slip,
        booking=booking,
        at_stake=np.abs(wrong - right),
        wrong=wrong,
        right=right,
        witnesses=witnesses,
    )


def _support(checker: Checker, booking: Ints, right: Ints) -> Counts:
    """A booking whose own amount is like the corrected one must not vouch for it."""
    support = checker.support(booking, amount=right)
    low, high = like_range(right)
    own = checker.bookings.amount[booking]
    counts_itself: dict[str, Mask | int] = {"like": (low <= own) & (own <= high), "same": 0}
    return {
        (kind, measure): (counts - counts_itself[measure]).clip(0)
        for (kind, measure), counts in support.items()
        if measure != "any"
    }


def _swapped(amount: Ints, place: int) -> Ints:
    """With the digit of this place value and the one to its left changed round."""
    right_digit, left_digit = amount // place % 10, amount // (10 * place) % 10
    return np.where(amount >= 10 * place, amount + 9 * place * (right_digit - left_digit), amount)


def tell_amounts(checker: Checker, suspects: Suspects) -> Iterator[Finding]:
    booking = suspects.booking
    corrected = _support(checker, booking, suspects.right)
    if suspects.slip == "mistyped":
        corrected = {key: counts for key, counts in corrected.items() if key[1] == "same"}
    signature = checker.signature[booking]
    told = testimonies(checker, booking, corrected, signature=signature, amount=suspects.right)
    for said, wrong, right in zip(told, suspects.wrong, suspects.right, strict=True):
        own_range = (wrong, wrong) if said.low == said.high else like_range(wrong)
        others = f"of the other {things(checker)}{said.worded} on these accounts"
        theirs = f"{_are(said.support)} for {amounts(said.low, said.high)}"
        ours = f"{_are(said.against)} for {amounts(*own_range)}"
        reason = f"Perhaps {money(right)}, not {money(wrong)}: {others}, {theirs} and {ours}."
        yield said.finding(reason, right_amount=int(right))


def _are(count: int) -> str:
    return f"{count:,} are" if count > 1 else "1 is" if count else "none is"
