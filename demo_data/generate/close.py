"""The month-end close: depreciation, prepayments, accruals, revaluation and provisions."""

from datetime import date

from .chart import Account
from .desks import CLOSE, CLOSE_REVIEW
from .ledger import Ledger, Line, balanced_by, credit, debit, percent, transfer
from .overheads import ANNUAL_INSURANCE, ANNUAL_SOFTWARE
from .payroll import PAYDAYS
from .workdays import MONTH_ENDS, next_workday

# Cost account, its accumulated depreciation, and useful life in months.
ASSET_CLASSES = (
    (Account.MACHINERY, Account.MACHINERY_DEPRECIATION, 120),
    (Account.VEHICLES, Account.VEHICLE_DEPRECIATION, 72),
    (Account.COMPUTERS, Account.COMPUTER_DEPRECIATION, 48),
)
PREPAYMENTS = (
    (Account.PREPAID_INSURANCE, Account.INSURANCE, ANNUAL_INSURANCE),
    (Account.PREPAID_SOFTWARE, Account.SOFTWARE, ANNUAL_SOFTWARE),
)
UNBILLED_COSTS = {
    Account.FREIGHT_OUT: 9_000,
    Account.UTILITIES: 5_500,
    Account.PROFESSIONAL_FEES: 7_000,
}
DAILY_WAGES = {Account.SALARIES: 9_300_00, Account.DIRECT_LABOUR: 3_450_00}
DOUBTFUL_PERCENT = 2.5


def post_month_ends(ledger: Ledger) -> None:
    for day in MONTH_ENDS:
        _depreciate(ledger, day)
        for prepaid, expense, annual in PREPAYMENTS:
            lines = transfer(prepaid, expense, annual // 12)
            ledger.post(day, CLOSE, f"{prepaid.title} amortised", lines)
        _accrue(ledger, day)
        _revalue(ledger, day)
        if day.month % 3 == 0:
            _review_provisions(ledger, day)


def _depreciate(ledger: Ledger, day: date) -> None:
    charges = [
        credit(accumulated, ledger.balance(cost, day) // months)
        for cost, accumulated, months in ASSET_CLASSES
    ]
    ledger.post(day, CLOSE, "Depreciation", balanced_by(Account.DEPRECIATION, charges))


def _accrue(ledger: Ledger, day: date) -> None:
    for expense, typical in UNBILLED_COSTS.items():
        lines = transfer(Account.ACCRUED_EXPENSES, expense, ledger.amount(typical, 0.2))
        _post_and_reverse(ledger, day, f"{expense.title} accrued", lines)
    unpaid_days = (day - max(payday for payday in PAYDAYS if payday <= day)).days
    wages = [debit(account, unpaid_days * cents) for account, cents in DAILY_WAGES.items()]
    _post_and_reverse(ledger, day, "Wages accrued", balanced_by(Account.ACCRUED_WAGES, wages))


def _revalue(ledger: Ledger, day: date) -> None:
    rate_change = ledger.random.gauss(0, 1.2)
    for account in (Account.EXPORT_RECEIVABLES, Account.IMPORT_PAYABLES):
        change = percent(ledger.balance(account, day), rate_change)
        lines = transfer(Account.UNREALISED_FX, account, change)
        _post_and_reverse(ledger, day, f"FX revaluation of {account.title.lower()}", lines)


def _review_provisions(ledger: Ledger, day: date) -> None:
    needed = percent(ledger.balance(Account.RECEIVABLES, day), DOUBTFUL_PERCENT)
    provisions = (
        (Account.DOUBTFUL_DEBTS, Account.BAD_DEBTS, needed),
        (Account.WARRANTY_PROVISION, Account.WARRANTY, ledger.amount(60_000, 0.03)),
        (Account.OBSOLESCENCE, Account.STOCK_LOSSES, ledger.amount(65_000, 0.03)),
    )
    for provision, expense, target in provisions:
        lines = transfer(provision, expense, target + ledger.balance(provision, day))
        ledger.post(day, CLOSE_REVIEW, f"{provision.title} reviewed", lines)


def _post_and_reverse(ledger: Ledger, day: date, description: str, lines: list[Line]) -> None:
    ledger.post(day, CLOSE, description, lines)
    # The reversal is keyed together with what it reverses.
    entered = ledger.entries[-1].entered
    reversal = [credit(line.account, line.cents) for line in lines]
    ledger.post(next_workday(day, 1), CLOSE, f"Reversal: {description}", reversal, entered=entered)
