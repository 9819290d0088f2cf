"""The legitimate one-off events of the year, and the entries behind them."""

from datetime import date

from .chart import Account
from .desks import ASSETS, CONTROLLER, COSTING, TREASURY
from .ledger import Ledger, balanced_by, credit, debit, transfer
from .workdays import YEAR, YEAR_END, next_workday

LOAN_DRAWN = date(YEAR, 3, 17)
DIVIDEND_DECLARED = date(YEAR, 5, 20)
STOCK_COUNTED = date(YEAR, 6, 27)
LINE_COMMISSIONED = date(YEAR, 9, 8)

EVENTS = (
    (LOAN_DRAWN, "Equipment loan drawn for a new assembly line"),
    (DIVIDEND_DECLARED, "Dividend declared"),
    (STOCK_COUNTED, "Annual stock count"),
    (LINE_COMMISSIONED, "New assembly line goes into service"),
    (YEAR_END, "Year-end close"),
)
STAGE_PAYMENTS = {7: 148_500_00, 80: 198_000_00, 160: 131_740_00}  # by days after the loan
COUNTED_STOCK = {Account.MERCHANDISE: 14, Account.RAW_MATERIALS: 5, Account.FINISHED_GOODS: 5}


def post_milestones(ledger: Ledger) -> None:
    _build_assembly_line(ledger)
    _count_stock(ledger)

    dividend = 300_000_00
    declared = transfer(Account.DIVIDENDS_PAYABLE, Account.RETAINED_EARNINGS, dividend)
    ledger.post(DIVIDEND_DECLARED, CONTROLLER, "Dividend declared", declared)
    paid = transfer(Account.BANK, Account.DIVIDENDS_PAYABLE, dividend)
    ledger.post(next_workday(DIVIDEND_DECLARED, 21), TREASURY, "Dividend paid", paid)


def _build_assembly_line(ledger: Ledger) -> None:
    drawn = [credit(Account.EQUIPMENT_LOAN, 450_000_00), debit(Account.BANK_FEES, 3_375_00)]
    ledger.post(LOAN_DRAWN, TREASURY, "Equipment loan drawn", balanced_by(Account.BANK, drawn))
    for delay, cents in STAGE_PAYMENTS.items():
        lines = transfer(Account.BANK, Account.UNDER_CONSTRUCTION, cents)
        ledger.post(next_workday(LOAN_DRAWN, delay), ASSETS, "Assembly line, stage payment", lines)
    lines = transfer(Account.UNDER_CONSTRUCTION, Account.MACHINERY, sum(STAGE_PAYMENTS.values()))
    ledger.post(LINE_COMMISSIONED, ASSETS, "Assembly line put into service", lines)


def _count_stock(ledger: Ledger) -> None:
    for stock, zones in COUNTED_STOCK.items():
        for zone in range(1, zones + 1):
            shortfall = ledger.amount(1_300) * (1 if ledger.chance(0.75) else -1)
            description = f"Stock count, {stock.title.lower()}, zone {zone}"
            lines = transfer(stock, Account.STOCK_LOSSES, shortfall)
            ledger.post(STOCK_COUNTED, COSTING, description, lines)
