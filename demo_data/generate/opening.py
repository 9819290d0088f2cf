"""The balances that the company starts from."""

from .chart import Account
from .desks import OPENING
from .ledger import Ledger, Line, balanced_by
from .workdays import ONE_DAY, WARM_UP_START, YEAR_START, add_workdays

# In whole currency units. The warm-up turns much of this cash into receivables.
STARTING_BALANCES = {
    Account.BANK: 1_450_000,
    Account.PAYROLL_BANK: 10_000,
    Account.SAVINGS: 400_000,
    Account.PETTY_CASH: 2_500,
    Account.DOUBTFUL_DEBTS: -70_000,
    Account.MERCHANDISE: 1_900_000,
    Account.RAW_MATERIALS: 550_000,
    Account.FINISHED_GOODS: 700_000,
    Account.OBSOLESCENCE: -60_000,
    Account.DEPOSITS_PAID: 85_000,
    Account.MACHINERY: 3_184_500,
    Account.VEHICLES: 612_300,
    Account.COMPUTERS: 348_900,
    Account.MACHINERY_DEPRECIATION: -1_296_400,
    Account.VEHICLE_DEPRECIATION: -241_700,
    Account.COMPUTER_DEPRECIATION: -163_200,
    Account.WARRANTY_PROVISION: -55_000,
    Account.TERM_LOAN: -1_800_000,
    Account.SHARE_CAPITAL: -1_500_000,
}


def post_starting_balances(ledger: Ledger) -> None:
    lines = [Line(account, 100 * units) for account, units in STARTING_BALANCES.items()]
    lines = balanced_by(Account.RETAINED_EARNINGS, lines)
    ledger.post(WARM_UP_START, OPENING, "Starting balances", lines)


def post_opening_entry(ledger: Ledger) -> None:
    """Sum the warm-up into one entry. It restates balances, so nothing may read them after it."""
    lines = [
        Line(account, ledger.balance(account, YEAR_START - ONE_DAY))
        for account in Account
        if account.on_balance_sheet and account is not Account.RETAINED_EARNINGS
    ]
    lines = balanced_by(Account.RETAINED_EARNINGS, lines)
    entered = add_workdays(YEAR_START, 14)
    ledger.post(YEAR_START, OPENING, "Opening balances", lines, entered=entered)
