"""The journal under construction. Money is in cents, and debits are positive."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from random import Random
from typing import NamedTuple

from .chart import Account
from .desks import Desk
from .workdays import add_workdays, next_workday

VAT_PERCENT = 10


class Line(NamedTuple):
    account: Account
    cents: int
    reference: str = ""  # of the document that it settles
    party: str = ""  # where one entry serves several


class Answer(NamedTuple):
    """What is wrong with a planted entry, or why an odd one is right."""

    scheme: str
    explanation: str


@dataclass(frozen=True)
class Entry:
    day: date
    entered: date
    desk: Desk
    description: str
    lines: tuple[Line, ...]
    answer: Answer | None
    oddity: Answer | None
    party: str
    reference: str


@dataclass(frozen=True)
class OpenItem:
    """An invoice, bill or claim that waits to be settled."""

    party: str
    reference: str
    account: Account
    day: date
    due: date
    cents: int
    claimant: str = ""  # of an expense claim


def debit(account: Account, cents: int, reference: str = "") -> Line:
    return Line(account, cents, reference)


def credit(account: Account, cents: int, reference: str = "") -> Line:
    return Line(account, -cents, reference)


def transfer(source: Account, target: Account, cents: int) -> list[Line]:
    return [debit(target, cents), credit(source, cents)]


def balanced_by(account: Account, lines: list[Line]) -> list[Line]:
    return [*lines, credit(account, sum(line.cents for line in lines))]


def percent(cents: int, rate: float) -> int:
    return round(cents * rate / 100)


class Ledger:
    """Accepts entries in any date order, so that each cycle can post its whole year at once."""

    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        # Naming a party must not shift the draws of any amount or date.
        self.party_random = Random(f"parties {seed}")
        self.entries: list[Entry] = []
        self._movements: defaultdict[Account, Counter[date]] = defaultdict(Counter)
        self._last_numbers: Counter[str] = Counter()
        self._oddity: Answer | None = None

    def supplement(self, seed: int) -> "Ledger":
        """An empty journal with draws of its own, whose document numbers follow these."""
        supplement = Ledger(seed)
        supplement._last_numbers = self._last_numbers.copy()
        return supplement

    def post(
        self,
        day: date,
        desk: Desk,
        description: str,
        lines: Iterable[Line],
        *,
        entered: date | None = None,
        answer: Answer | None = None,
        oddity: Answer | None = None,
        party: str = "",
        reference: str = "",
    ) -> None:
        """Record an entry, leaving out lines of zero and entries of nothing else."""
        kept = sorted((line for line in lines if line.cents), key=lambda line: line.cents < 0)
        if sum(line.cents for line in kept):
            raise ValueError(f"{description!r} on {day} does not balance")
        if not kept:
            return
        for line in kept:
            self._movements[line.account][day] += line.cents
        entered = entered or self._keyed_on(day, desk)
        entry = Entry(
            day,
            entered,
            desk,
            description,
            tuple(kept),
            answer=answer,
            oddity=oddity or self._oddity,
            party=party,
            reference=reference,
        )
        self.entries.append(entry)

    @contextmanager
    def innocent(self, oddity: Answer | None) -> Iterator[None]:
        """Whatever is posted within is part of this oddity."""
        self._oddity = oddity
        yield
        self._oddity = None

    def mark_last(self, answer: Answer) -> None:
        """The entry just posted is a planted one."""
        self.entries[-1] = replace(self.entries[-1], answer=answer)

    def balance(self, account: Account, day: date) -> int:
        """The balance at the end of `day`, from what has been posted so far."""
        return sum(cents for moved, cents in self._movements[account].items() if moved <= day)

    def number(self, series: str, day: date) -> str:
        """The next document number of a series that restarts each year."""
        prefix = f"{series}-{day:%y}"
        self._last_numbers[prefix] += 1
        return f"{prefix}-{self._last_numbers[prefix]:04d}"

    def amount(self, typical: float, spread: float = 0.6) -> int:
        """Cents around a median given in whole currency units, skewed as real amounts are."""
        return round(100 * typical * self.random.lognormvariate(0, spread))

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def _keyed_on(self, day: date, desk: Desk) -> date:
        if desk.user.startswith("system."):
            return day
        if desk.journal == "Close":
            delay = self.random.randint(6, 12) if day.month == 12 else self.random.randint(2, 4)
            return add_workdays(day, delay)
        return add_workdays(next_workday(day), self.random.choice((0, 0, 0, 0, 1, 1, 2)))
