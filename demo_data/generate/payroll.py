"""Fortnightly payroll by department, its funding and its monthly remittances."""

from datetime import date

from .chart import Account
from .desks import PAYROLL, TREASURY
from .ledger import Ledger, Line, balanced_by, credit, debit, percent, transfer
from .workdays import DAYS, MONTH_ENDS, ONE_DAY, YEAR, add_workdays, next_workday

FRIDAYS = [day for day in DAYS if day.weekday() == 4]
# A payday that falls on a holiday moves to the working day before.
PAYDAYS = [add_workdays(friday + ONE_DAY, -1) for friday in FRIDAYS[::2]]
PAY_RISE_DAY = date(YEAR, 4, 1)

# Gross pay per fortnight, in whole currency units.
DEPARTMENTS = {
    "production": {
        Account.DIRECT_LABOUR: 47_000,
        Account.FACTORY_OVERHEAD: 9_400,
        Account.OVERTIME: 3_100,
    },
    "warehouse": {Account.SALARIES: 35_000, Account.OVERTIME: 2_900},
    "sales": {Account.SALARIES: 36_500, Account.INCENTIVES: 9_200, Account.VEHICLE_COSTS: 1_700},
    "service": {Account.SALARIES: 15_800, Account.OVERTIME: 1_300, Account.TRAVEL: 600},
    "administration": {Account.SALARIES: 39_000, Account.OVERTIME: 700},
}
# Liability, the employer's expense, and the employer's and employees' percent of gross pay.
CONTRIBUTIONS = (
    (Account.SOCIAL_SECURITY_DUE, Account.SOCIAL_SECURITY, 8.2, 6.1),
    (Account.PENSION_DUE, Account.PENSION, 4.0, 3.3),
    (Account.HEALTH_PLAN_DUE, Account.HEALTH_PLAN, 4.7, 1.4),
)
WAGE_TAX_PERCENT = 16.5
REMITTANCES = {
    "Wage tax and social security": (Account.WAGE_TAX, Account.SOCIAL_SECURITY_DUE),
    "Pension contributions": (Account.PENSION_DUE,),
    "Health plan premiums": (Account.HEALTH_PLAN_DUE,),
}


def post_payroll(ledger: Ledger) -> None:
    for day in PAYDAYS:
        for department, pay in DEPARTMENTS.items():
            # One factor for all lines keeps their order of size, and so the batch's shape.
            factor = ledger.random.uniform(98, 102) + (3 if day >= PAY_RISE_DAY else 0)
            gross = [debit(account, percent(100 * units, factor)) for account, units in pay.items()]
            ledger.post(day, PAYROLL, f"Payroll, {department}", _with_deductions(gross))
        _pay_staff(ledger, day)
    for month_end in MONTH_ENDS:
        for subject, accounts in REMITTANCES.items():
            owed = [credit(account, ledger.balance(account, month_end)) for account in accounts]
            description = f"{subject} for {month_end:%Y-%m}"
            lines = balanced_by(Account.BANK, owed)
            ledger.post(next_workday(month_end, 15), TREASURY, description, lines)


def _with_deductions(gross: list[Line]) -> list[Line]:
    total = sum(line.cents for line in gross)
    lines = [*gross, credit(Account.WAGE_TAX, percent(total, WAGE_TAX_PERCENT))]
    for liability, expense, employer, employee in CONTRIBUTIONS:
        lines.append(debit(expense, percent(total, employer)))
        lines.append(credit(liability, percent(total, employer + employee)))
    return balanced_by(Account.NET_PAY, lines)


def _pay_staff(ledger: Ledger, day: date) -> None:
    net = -ledger.balance(Account.NET_PAY, day)
    funding = transfer(Account.BANK, Account.PAYROLL_BANK, net)
    ledger.post(add_workdays(day, -1), TREASURY, "Payroll account funded", funding)
    ledger.post(day, PAYROLL, "Net pay", transfer(Account.PAYROLL_BANK, Account.NET_PAY, net))
