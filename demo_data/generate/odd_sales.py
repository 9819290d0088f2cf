"""Customers' payments that look like mistakes and are none."""

from dataclasses import replace
from datetime import date

from .chart import Account
from .desks import BILLING, CASHIERS, CREDIT_CONTROL
from .ledger import Answer, Ledger, OpenItem, balanced_by, credit, debit, transfer
from .receipts import post_receipt
from .sales import charged_to
from .workdays import YEAR, add_workdays, next_workday


def post_odd_sales(ledger: Ledger) -> None:
    _receive_equal_amounts(ledger)
    _apply_advance(ledger)
    _bounce_cheque(ledger)


def _invoice_services(ledger: Ledger, day: date, customer: str, price: int) -> OpenItem:
    lines = charged_to(Account.RECEIVABLES, [credit(Account.SERVICE_SALES, price)])
    reference = ledger.number("INV", day)
    description = f"Invoice {reference} to {customer}"
    ledger.post(day, BILLING, description, lines, party=customer, reference=reference)
    due = next_workday(day, 30)
    return OpenItem(customer, reference, Account.RECEIVABLES, day, due, lines[-1].cents)


def _receive_equal_amounts(ledger: Ledger) -> None:
    oddity = Answer("Two customers, one amount", "Two customers pay one list price on one day.")
    with ledger.innocent(oddity):
        for customer in ("C-1088", "C-1143"):
            invoice = _invoice_services(ledger, date(YEAR, 9, 2), customer, 4_750_00)
            post_receipt(ledger, invoice.due, customer, [invoice])


def _apply_advance(ledger: Ledger) -> None:
    customer, advance = "C-1061", 5_000_00
    lines = transfer(Account.CUSTOMER_DEPOSITS, Account.BANK, advance)
    with ledger.innocent(Answer("Advance received", "A customer pays part of a job beforehand.")):
        description = f"Receipt from {customer}, on account"
        ledger.post(date(YEAR, 9, 23), CASHIERS[1], description, lines, party=customer)

    invoice = _invoice_services(ledger, date(YEAR, 10, 21), customer, 12_640_00)
    applied = [credit(invoice.account, advance, invoice.reference)]
    lines = balanced_by(Account.CUSTOMER_DEPOSITS, applied)
    with ledger.innocent(Answer("Advance applied", "The advance is set against the invoice.")):
        ledger.post(invoice.day, CREDIT_CONTROL, f"Allocation, {customer}", lines, party=customer)
    post_receipt(ledger, invoice.due, customer, [replace(invoice, cents=invoice.cents - advance)])


def _bounce_cheque(ledger: Ledger) -> None:
    customer = "C-1172"
    invoice = _invoice_services(ledger, date(YEAR, 7, 8), customer, 3_385_00)
    oddity = Answer("Bounced cheque", "A customer's cheque comes back unpaid, and they pay again.")
    with ledger.innocent(oddity):
        post_receipt(ledger, invoice.due, customer, [invoice])
        returned = add_workdays(invoice.due, 3)
        owed = [debit(invoice.account, invoice.cents, invoice.reference)]
        ledger.post(
            returned,
            CASHIERS[0],
            f"Unpaid item, {customer}, refer to drawer",
            balanced_by(Account.BANK, owed),
            party=customer,
            reference="CHQ-310552",
        )
        post_receipt(ledger, add_workdays(returned, 5), customer, [invoice])
