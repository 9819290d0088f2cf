"""Every kind of slip, and the witnesses that all of them call."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from codetect_core.base.arrays import Ints
from codetect_core.priority.slips import (
    accounts,
    amounts,
    by_rule,
    duplicates,
    layering,
    rarity,
    sides,
)
from codetect_core.priority.slips.account_reasons import tell_wrong_accounts
from codetect_core.priority.slips.checker import Checker, Suspects, Witnesses
from codetect_core.priority.slips.phrases import Finding

MOST_SURPRISE = 12  # bits of one part


class Slip(NamedTuple):
    concern: str
    tell: Callable[[Checker, Suspects], Iterator[Finding]]
    heeds_surprise: bool  # which sees accounts and sides only


SLIPS = {
    "account": Slip("Wrong account", tell_wrong_accounts, True),
    "type": Slip("Wrong account", tell_wrong_accounts, True),
    "reversed": Slip("Reversed sides", sides.tell_reversed_sides, True),
    "shifted": Slip("Wrong amount", amounts.tell_amounts, False),
    "mistyped": Slip("Wrong amount", amounts.tell_amounts, False),
    "duplicate": Slip("Duplicate", duplicates.tell_duplicates, False),
    "layering": Slip("Layering", layering.tell_detours, True),
    "paid_twice": Slip("Paid twice", by_rule.tell_paid_twice, False),
    "overpaid": Slip("Supplier overpaid", by_rule.tell_overpaid, False),
    "senseless": Slip("No business meaning", by_rule.tell_senseless, False),
    "unusual": Slip("Unusual", rarity.tell_rarity, True),
}
FINDERS = [
    accounts.wrong_accounts,
    sides.reversed_sides,
    amounts.shifted_amounts,
    amounts.mistyped_amounts,
    duplicates.duplicates,
    layering.detours,
    by_rule.ruled_out,
    rarity.rare_bookings,
]


def suspects_among(checker: Checker, chosen: Ints) -> Iterator[Suspects]:
    """Slip by slip. The checker must be `about` the chosen bookings."""
    for find in FINDERS:
        for suspects in find(checker, chosen):
            booking = suspects.booking
            witnesses = suspects.witnesses | _general_witnesses(checker, booking)
            if SLIPS[suspects.slip].heeds_surprise:
                for part, bits in checker.surprise(booking).items():
                    witnesses[f"surprise_{part}"] = bits.clip(max=MOST_SURPRISE)
            is_innocent = suspects.is_innocent | checker.is_correction[booking]
            yield replace(suspects, witnesses=witnesses, is_innocent=is_innocent)


def _general_witnesses(checker: Checker, booking: Ints) -> Witnesses:
    return {
        "undoes_nothing": -checker.undoes[booking].astype(np.int8),
        "still_stands": -checker.is_undone[booking].astype(np.int8),
        "not_settled": -checker.is_settled[booking].astype(np.int8),
        "long_open": checker.ties.every["is_overdue"].to_numpy()[booking],
        "no_new_word": -checker.has_new_word[booking].astype(np.int8),
        "no_words": checker.is_worded_like_none[booking],
    }
