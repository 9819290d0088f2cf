"""Monthly VAT returns and quarterly income tax."""

from datetime import date

from .chart import Account
from .desks import CLOSE_REVIEW, TREASURY
from .ledger import Ledger, balanced_by, credit, percent, transfer
from .workdays import MONTH_ENDS, QUARTER_ENDS, next_workday

INCOME_TAX_PERCENT = 24


def post_taxes(ledger: Ledger) -> None:
    for day in MONTH_ENDS:
        cleared = [
            credit(account, ledger.balance(account, day))
            for account in (Account.OUTPUT_VAT, Account.INPUT_VAT)
        ]
        lines = balanced_by(Account.VAT_PAYABLE, cleared)
        ledger.post(day, CLOSE_REVIEW, f"VAT return for {day:%Y-%m}", lines)
        _pay(ledger, day, Account.VAT_PAYABLE, f"VAT paid for {day:%Y-%m}")
    for day in QUARTER_ENDS:
        charge = percent(_profit_before_tax(ledger, day), INCOME_TAX_PERCENT)
        charge -= ledger.balance(Account.INCOME_TAX, day)
        lines = transfer(Account.INCOME_TAX_PAYABLE, Account.INCOME_TAX, charge)
        ledger.post(day, CLOSE_REVIEW, "Income tax provided", lines)
        _pay(ledger, day, Account.INCOME_TAX_PAYABLE, "Income tax instalment")


def _profit_before_tax(ledger: Ledger, day: date) -> int:
    return -sum(
        ledger.balance(account, day)
        for account in Account
        if not account.on_balance_sheet and account is not Account.INCOME_TAX
    )


def _pay(ledger: Ledger, period_end: date, liability: Account, description: str) -> None:
    # An overpayment is carried forward, not refunded.
    owed = max(0, -ledger.balance(liability, period_end))
    lines = transfer(Account.BANK, liability, owed)
    ledger.post(next_workday(period_end, 24), TREASURY, description, lines)
