"""Customers pay their invoices, or in a few cases never do."""

from collections import defaultdict
from datetime import date

from .chart import Account
from .desks import CASHIERS, CONTROLLER
from .ledger import Ledger, OpenItem, balanced_by, credit, debit, percent
from .workdays import next_workday

DISCOUNT_DAYS = 14
DISCOUNT_PERCENT = 2


def post_receipts(ledger: Ledger, invoices: list[OpenItem]) -> None:
    remittances: defaultdict[tuple[date, str], list[OpenItem]] = defaultdict(list)
    for invoice in invoices:
        if ledger.chance(0.003):
            _write_off(ledger, invoice)
        else:
            remittances[_paid_on(ledger, invoice), invoice.party].append(invoice)
    for (day, customer), paid in remittances.items():
        post_receipt(ledger, day, customer, paid)


def _paid_on(ledger: Ledger, invoice: OpenItem) -> date:
    day = next_workday(invoice.due, round(ledger.random.expovariate(1 / 6)) - 2)
    # Two customers in three pay on one day of the week, which puts their invoices in batches.
    code = int(invoice.party.removeprefix("C-"))
    return next_workday(day, (code % 5 - day.weekday()) % 7) if code % 3 else day


def post_receipt(ledger: Ledger, day: date, customer: str, paid: list[OpenItem]) -> None:
    lines = [credit(invoice.account, invoice.cents, invoice.reference) for invoice in paid]
    total = sum(invoice.cents for invoice in paid)
    if paid[0].account is Account.EXPORT_RECEIVABLES:
        lines.append(debit(Account.REALISED_FX, percent(total, ledger.random.gauss(0, 1.2))))
        lines.append(debit(Account.BANK_FEES, ledger.random.choice((1_500, 2_500))))
    else:
        early = sum(item.cents for item in paid if (day - item.day).days <= DISCOUNT_DAYS)
        lines.append(debit(Account.DISCOUNTS_ALLOWED, percent(early, DISCOUNT_PERCENT)))
    desk = ledger.random.choice(CASHIERS)
    ledger.post(
        day, desk, f"Receipt from {customer}", balanced_by(Account.BANK, lines), party=customer
    )


def _write_off(ledger: Ledger, invoice: OpenItem) -> None:
    lines = balanced_by(
        Account.DOUBTFUL_DEBTS, [credit(invoice.account, invoice.cents, invoice.reference)]
    )
    day = next_workday(invoice.due, 120)
    ledger.post(day, CONTROLLER, f"Debt of {invoice.party} written off", lines, party=invoice.party)
