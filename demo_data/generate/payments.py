"""The weekly payment run: one payment per vendor, for every bill that has fallen due."""

from collections import defaultdict
from datetime import date

from .chart import Account
from .desks import PAYMENTS
from .ledger import Ledger, Line, OpenItem, balanced_by, credit, debit, percent
from .workdays import next_workday

RUN_WEEKDAY = 3
DISCOUNTING_VENDORS = {"V-103", "V-110", "V-117", "V-124", "V-204", "V-211"}


def payment_run(due: date) -> date:
    return next_workday(due, (RUN_WEEKDAY - due.weekday()) % 7)


def post_payment_runs(ledger: Ledger, bills: list[OpenItem]) -> None:
    payments: defaultdict[tuple[date, str], list[OpenItem]] = defaultdict(list)
    for bill in bills:
        due = next_workday(bill.day, 5) if bill.party in DISCOUNTING_VENDORS else bill.due
        payments[payment_run(due), bill.party].append(bill)
    for (day, party), paid in payments.items():
        lines = [Line(bill.account, bill.cents, bill.reference, bill.claimant) for bill in paid]
        total = sum(bill.cents for bill in paid)
        if party in DISCOUNTING_VENDORS:
            lines.append(credit(Account.DISCOUNTS_RECEIVED, percent(total, 2)))
        if paid[0].account is Account.IMPORT_PAYABLES:
            lines.append(debit(Account.REALISED_FX, percent(total, ledger.random.gauss(0, 1.2))))
        ledger.post(
            day, PAYMENTS, f"Payment to {party}", balanced_by(Account.BANK, lines), party=party
        )
