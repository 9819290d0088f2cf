"""Loan service, interest, bank charges and the company card."""

from datetime import date

from .chart import Account
from .desks import CLAIMS, TREASURY
from .ledger import Ledger, balanced_by, debit, percent, transfer
from .workdays import MONTH_ENDS, ONE_DAY, add_workdays, next_workday

# Monthly repayment in cents, and yearly interest in percent.
LOANS = {
    Account.TERM_LOAN: (25_000_00, 6.2),
    Account.EQUIPMENT_LOAN: (7_500_00, 5.8),
}
SAVINGS_PERCENT = 2.8
CARD_SPENDING = {Account.TRAVEL: 4_200, Account.SOFTWARE: 1_500, Account.MEALS: 900}


def post_treasury(ledger: Ledger) -> None:
    for month_end in MONTH_ENDS:
        day = add_workdays(month_end + ONE_DAY, -1)
        _service_loans(ledger, day)
        _post_card_statement(ledger, day)
        interest = percent(ledger.balance(Account.SAVINGS, day), SAVINGS_PERCENT / 12)
        earned = transfer(Account.INTEREST_INCOME, Account.SAVINGS, interest)
        ledger.post(day, TREASURY, "Interest on savings", earned)
        charges = transfer(Account.BANK, Account.BANK_FEES, ledger.amount(780, 0.1))
        ledger.post(day, TREASURY, "Bank charges", charges)


def _service_loans(ledger: Ledger, day: date) -> None:
    for loan, (repayment, rate) in LOANS.items():
        if owed := -ledger.balance(loan, day.replace(day=1)):
            lines = [debit(loan, repayment), debit(Account.INTEREST, percent(owed, rate / 12))]
            description = f"{loan.title}, monthly instalment"
            ledger.post(day, TREASURY, description, balanced_by(Account.BANK, lines))


def _post_card_statement(ledger: Ledger, day: date) -> None:
    costs = [debit(account, ledger.amount(units, 0.2)) for account, units in CARD_SPENDING.items()]
    lines = balanced_by(Account.COMPANY_CARD, costs)
    ledger.post(day, CLAIMS, "Company card statement", lines)
    payment = transfer(Account.BANK, Account.COMPANY_CARD, -lines[-1].cents)
    ledger.post(next_workday(day, 20), TREASURY, "Company card paid", payment)
