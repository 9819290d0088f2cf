"""Runs the company's year, one business cycle after another."""

from . import (
    close,
    long_tail,
    milestones,
    opening,
    overheads,
    payments,
    payroll,
    production,
    purchasing,
    receipts,
    sales,
    schemes,
    slips,
    taxes,
    treasury,
)
from .desks import OPENING
from .ledger import Entry, Ledger
from .workdays import YEAR

SEED = 2025


def generate_books() -> list[Entry]:
    """The entries of the year, in date order."""
    ledger = Ledger(SEED)
    # The order matters: later cycles read the balances that earlier ones leave.
    opening.post_starting_balances(ledger)
    invoices = sales.post_sales(ledger)
    payroll.post_payroll(ledger)
    long_tail.post_long_tail(ledger)
    milestones.post_milestones(ledger)
    production.post_production(ledger)
    bills = purchasing.post_purchases(ledger) + overheads.post_overheads(ledger)
    schemes.plant_schemes(ledger, invoices, bills)
    receipts.post_receipts(ledger, invoices)
    payments.post_payment_runs(ledger, bills)
    treasury.post_treasury(ledger)
    close.post_month_ends(ledger)
    taxes.post_taxes(ledger)
    opening.post_opening_entry(ledger)
    slips.plant_slips(ledger)
    return sorted((entry for entry in ledger.entries if entry.day.year == YEAR), key=_position)


def _position(entry: Entry) -> tuple[object, ...]:
    # Order of generation would put the planted entries in a telltale place within their day.
    return entry.day, entry.desk != OPENING, entry.entered, entry.desk.journal, entry.description
