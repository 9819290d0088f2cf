"""Scatters legitimate but infrequent entries over the year: rare must not simply mean wrong."""

from datetime import date

from .internal_matters import INTERNAL_MATTERS
from .ledger import Ledger, Line, balanced_by, percent
from .matter import Step
from .trade_matters import TRADE_MATTERS
from .workdays import WORKDAYS, YEAR, next_workday


def post_long_tail(ledger: Ledger) -> None:
    days = [day for day in WORKDAYS if day.year == YEAR]
    for matter in (*TRADE_MATTERS, *INTERNAL_MATTERS):
        for day in ledger.random.sample(days, matter.per_year):
            cents = ledger.amount(matter.typical, 0.35)
            party = ledger.party_random.choice(matter.parties) if matter.parties else ""
            reference = ""
            if matter.series:
                reference = f"{matter.series}-{ledger.party_random.randrange(100_000, 1_000_000)}"
            _post_step(ledger, day, matter.first, cents, party=party, reference=reference)
            if matter.follow_up:
                _post_step(ledger, day, matter.follow_up, cents, party=party)


def _post_step(
    ledger: Ledger, start: date, step: Step, cents: int, *, party: str, reference: str = ""
) -> None:
    *lines, last = [Line(account, percent(cents, share)) for account, share in step.shares.items()]
    day = next_workday(start, step.days_later)
    lines = balanced_by(last.account, lines)
    ledger.post(day, step.desk, step.description, lines, party=party, reference=reference)
