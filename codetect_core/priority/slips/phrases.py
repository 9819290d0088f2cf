"""The circle that makes the best case for a correction, in words that can be recounted."""

from collections.abc import Iterator
from itertools import repeat
from typing import NamedTuple

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints
from codetect_core.priority.slips.checker import Checker, cases_made, ratio
from codetect_core.priority.slips.peers import Counts, like_range

# In bits. Of two cases about as strong, a reader follows the closer and plainer one more easily.
PLAINNESS = {"wording": 3, "party": 3, "rare_word": 2, "telling_word": 2, "all": 0, "any": 1}
MOST_NAMED = 3  # accounts in one phrase


class Cited(NamedTuple):
    """The other bookings that a reason counts. A field that is not set says nothing."""

    signature: int = 0
    wording: str = ""
    word: str = ""
    party: str = ""
    journal: str = ""
    low: int = 0
    high: int = 0

    @property
    def circle(self) -> str:
        """As it follows "the other entries"."""
        if self.wording:
            return f" worded '{self.wording}'"
        if self.word:
            return f" with the word '{self.word}'"
        if self.party:
            return f" of {self.party}"
        if self.journal:
            return f" in journal {self.journal}"
        return ""


class Finding(NamedTuple):
    """A slip as it is told and stored."""

    reason: str
    is_only_rarity: bool = False
    wrong_account: str = ""
    wrong_side: int = 0  # 1 for a debit, -1 for a credit
    right_account: str = ""
    right_amount: int = 0
    original: str = ""  # the id of the entry that it repeats
    cited: Cited = Cited()

    def columns(self) -> dict[str, object]:
        return {name: values[0] for name, values in as_columns([self]).items()}


def as_columns(findings: list[Finding]) -> dict[str, tuple[object, ...]]:
    """With the fields of `Cited` in the place of `cited`."""
    columns = dict(zip(Finding._fields, zip(*findings, strict=True), strict=False))
    cited = zip(*columns.pop("cited", ()), strict=True)
    return columns | dict(zip(Cited._fields, cited, strict=False))


class Testimony(NamedTuple):
    support: int
    against: int
    cited: Cited


def sized(checker: Checker, low: int, high: int) -> str:
    """As it follows "the other entries". The ends are exact, so that a recount agrees."""
    if not high:
        return ""
    ends = [checker.money(end, exact=True) for end in sorted({low, high})]
    return f" for {' to '.join(ends)}"


def things(checker: Checker, count: int = 2) -> str:
    """What the counts are of."""
    if checker.peers.habits.has_bundles:
        return "booking" if count == 1 else "bookings"
    return "entry" if count == 1 else "entries"


def counted(count: int, one: str, many: str) -> str:
    """
    >>> [counted(count, "is", "are") for count in (0, 1, 1200)]
    ['none is', '1 is', '1,200 are']
    """
    if count > 1:
        return f"{count:,} {many}"
    return f"{count or 'none'} {one}"


def only_others(checker: Checker, count: int) -> str:
    if not count:
        return f"No other {things(checker, 1)}"
    return f"Only {count:,} other {things(checker, count)}"


def listed(names: list[str]) -> str:
    """
    >>> listed(["A"]), listed(["A", "B", "C"])
    ('A', 'A, B and C')
    """
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def testimonies(
    checker: Checker, booking: Ints, corrected: Counts, *, signature: Ints, amount: Ints
) -> Iterator[Testimony]:
    """`corrected` is the support for each booking with this signature and amount."""
    peers, as_booked, keys = checker.peers, checker.as_booked(booking), list(corrected)
    merits = []
    for key, is_case in cases_made(corrected, as_booked).items():
        merit = ratio(corrected[key], as_booked[key]) + sum(PLAINNESS.get(part, 0) for part in key)
        merits.append(np.where(is_case, merit, -np.inf))
    best = np.argmax(merits, axis=0)
    kind, measure = np.array(keys)[best].T

    def of_best(counts: Counts) -> list[int]:
        return np.choose(best, [counts[key] for key in keys]).tolist()

    def texts(kinds: list[str], known: pd.Index) -> list[str]:
        """The text of each one's circle if that is of these kinds, or else an empty one."""
        circles = checker.circles_of(booking)
        circle = np.select([kind == own for own in kinds], [circles[own] for own in kinds], -1)
        return known.array.take(circle, allow_fill=True).fillna("").tolist()

    low, high = np.where(measure == "like", like_range(amount), amount) * (measure != "any")
    cited = map(
        Cited,
        peers.habits.signatures.to_numpy().view(np.int64)[signature].tolist(),
        texts(["wording"], peers.habits.wordings),
        texts(["rare_word", "telling_word"], peers.terms.words),
        texts(["party"], peers.habits.parties),
        repeat(""),
        low.tolist(),
        high.tolist(),
    )
    return map(Testimony, of_best(corrected), of_best(as_booked), cited)
