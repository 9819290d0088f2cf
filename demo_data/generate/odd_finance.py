"""Rare but proper dealings with shareholders, banks and the tax office."""

from datetime import date

from .chart import Account
from .desks import CLOSE_REVIEW, TREASURY
from .ledger import Answer, Ledger, balanced_by, credit, debit, transfer
from .workdays import YEAR, YEAR_END, add_workdays, next_workday

TRANSFERS = {date(YEAR, 2, 11): 40_000_00, date(YEAR, 8, 12): 25_000_00}
HALF_YEAR_END = date(YEAR, 6, 30)


def post_odd_finance(ledger: Ledger) -> None:
    oddity = Answer("Capital paid in", "The shareholders pay for new shares.")
    lines = transfer(Account.SHARE_CAPITAL, Account.BANK, 250_000_00)
    ledger.post(date(YEAR, 10, 14), TREASURY, "Subscription, 2,500 B shares", lines, oddity=oddity)
    _borrow_for_the_season(ledger)
    _fund_second_bank(ledger)


def _borrow_for_the_season(ledger: Ledger) -> None:
    loan = 156_000_00
    oddity = Answer("Loan drawn", "A short loan pays for the spring's stock.")
    lines = transfer(Account.SHORT_LOAN, Account.BANK, loan)
    ledger.post(date(YEAR, 2, 4), TREASURY, "Drawdown, facility 4471", lines, oddity=oddity)

    oddity = Answer("Loan repaid", "The short loan is repaid in one sum, with its interest.")
    owed = [debit(Account.SHORT_LOAN, loan), debit(Account.INTEREST, 3_538_85)]
    lines = balanced_by(Account.BANK, owed)
    ledger.post(date(YEAR, 6, 4), TREASURY, "Facility 4471 at maturity", lines, oddity=oddity)


def _fund_second_bank(ledger: Ledger) -> None:
    oddity = Answer("Transfer between banks", "Money leaves one bank and reaches the other later.")
    for day, cents in TRANSFERS.items():
        sent = transfer(Account.BANK, Account.IN_TRANSIT, cents)
        ledger.post(day, TREASURY, "Own transfer, out", sent, oddity=oddity)
        arrived = transfer(Account.IN_TRANSIT, Account.SECOND_BANK, cents)
        ledger.post(add_workdays(day, 1), TREASURY, "Own transfer, in", arrived, oddity=oddity)


def post_supplementary_vat(ledger: Ledger) -> None:
    """The monthly returns leave this series out. Its first half year ends in a refund."""
    for day in (HALF_YEAR_END, YEAR_END):
        cleared = [
            credit(account, ledger.balance(account, day))
            for account in (Account.OUTPUT_VAT, Account.INPUT_VAT)
        ]
        lines = balanced_by(Account.VAT_PAYABLE, cleared)
        ledger.post(day, CLOSE_REVIEW, f"Supplementary VAT return to {day:%Y-%m}", lines)
    oddity = Answer("Tax refund", "The tax office repays VAT that a supplementary return claimed.")
    claimed = ledger.balance(Account.VAT_PAYABLE, HALF_YEAR_END)
    lines = transfer(Account.VAT_PAYABLE, Account.BANK, claimed)
    day = next_workday(HALF_YEAR_END, 44)
    ledger.post(day, TREASURY, "Tax office, VAT to 2025-06", lines, oddity=oddity)
