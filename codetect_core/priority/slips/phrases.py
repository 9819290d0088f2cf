"""The circle that makes the best case for a correction, in words that can be recounted."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from codetect_core.base.arrays import Ints
from codetect_core.priority.bookings import money
from codetect_core.priority.slips.checker import Checker, ratio
from codetect_core.priority.slips.peers import Counts, like_range

# In bits. Of two cases about as strong, a reader follows the closer and plainer one more easily.
PLAINNESS = {"wording": 3, "rare_word": 2, "telling_word": 2, "all": 0, "any": 1}


@dataclass(frozen=True, kw_only=True)
class Finding:
    """A slip as it is told and stored. The last five fields pick out the bookings it cites."""

    reason: str
    is_only_rarity: bool = False
    wrong_account: str = ""
    wrong_side: int = 0  # 1 for a debit, -1 for a credit
    right_account: str = ""
    right_amount: int = 0
    signature: int = 0
    wording: str = ""
    word: str = ""
    low: int = 0
    high: int = 0


@dataclass(frozen=True, kw_only=True)
class Testimony:
    support: int
    against: int
    is_whole_circle: bool  # whether every other booking in it supports the correction
    wording: str
    word: str
    low: int  # 0 to 0 is any amount
    high: int
    signature: int

    @property
    def is_only_rarity(self) -> bool:
        """Neither words nor an amount that recurs tie the booking to the correction."""
        return not (self.wording or self.word or 0 < self.low == self.high)

    @property
    def is_one_voice(self) -> bool:
        return self.support == 1 and not (self.is_whole_circle and self.wording)

    @property
    def worded(self) -> str:
        if self.wording:
            return f" worded '{self.wording}'"
        return f" with the word '{self.word}'" if self.word else ""

    @property
    def sized(self) -> str:
        return f" of {amounts(self.low, self.high)}" if self.high else ""

    def finding(self, reason: str, **correction: Any) -> Finding:
        return Finding(
            reason=reason,
            **correction,
            signature=self.signature,
            wording=self.wording,
            word=self.word,
            low=self.low,
            high=self.high,
        )


def amounts(low: int, high: int) -> str:
    return money(low) if low == high else f"{money(low)} to {money(high)}"


def things(checker: Checker, count: int = 2) -> str:
    """What the counts are of."""
    one, many = (
        ("booking", "bookings") if checker.peers.habits.has_bundles else ("entry", "entries")
    )
    return one if count == 1 else many


def verb(stem: str, count: int) -> str:
    return f"{stem}s" if count == 1 else stem


def testimonies(
    checker: Checker, booking: Ints, corrected: Counts, *, signature: Ints, amount: Ints
) -> Iterator[Testimony]:
    """`corrected` is the support for each booking with this signature and amount."""
    peers, standing, keys = checker.peers, checker.standing(booking), list(corrected)
    merits = []
    for key in keys:
        merit = ratio(corrected[key], standing[key]) + sum(PLAINNESS.get(part, 0) for part in key)
        merit -= 2 * (corrected[key] == 1)  # one other booking is hardly a habit
        merits.append(np.where(corrected[key] > standing[key], merit, -np.inf))
    wording = checker.wording[booking]
    others = {kind: peers.others(kind, wording) for kind in peers.kinds}
    none = np.zeros(len(booking), np.int64)
    ranges = {"any": (none, none), "like": like_range(amount), "same": (amount, amount)}
    hashes = peers.habits.signatures.to_numpy().view(np.int64)[signature]
    for i, best in enumerate(np.argmax(merits, axis=0).tolist()):
        kind, measure = key = keys[best]
        circle = peers.kinds[kind][1][wording[i]]
        low, high = ranges[measure]
        yield Testimony(
            support=int(corrected[key][i]),
            against=int(standing[key][i]),
            is_whole_circle=corrected[key][i] == others[kind][i],
            wording=peers.habits.wordings[circle] if kind == "wording" else "",
            word=peers.words[circle] if kind.endswith("_word") else "",
            low=int(low[i]),
            high=int(high[i]),
            signature=int(hashes[i]),
        )
