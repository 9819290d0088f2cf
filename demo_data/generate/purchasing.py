"""Goods receipts that replenish stock, and the vendors' bills for them."""

from datetime import date

from .chart import Account
from .desks import BILL_CLERKS, WAREHOUSE
from .ledger import VAT_PERCENT, Ledger, Line, OpenItem, balanced_by, debit, percent, transfer
from .workdays import WORKDAYS, add_workdays, next_workday

STOCK_TARGETS = {Account.MERCHANDISE: 1_900_000_00, Account.RAW_MATERIALS: 550_000_00}
VENDOR_NUMBERS = {Account.MERCHANDISE: range(101, 141), Account.RAW_MATERIALS: range(201, 219)}


def payables_of(vendor_number: int) -> Account:
    """Every seventh vendor of goods is abroad."""
    return Account.PAYABLES if vendor_number % 7 else Account.IMPORT_PAYABLES


def post_purchases(ledger: Ledger) -> list[OpenItem]:
    bills = []
    for day in WORKDAYS:
        for stock, target in STOCK_TARGETS.items():
            level = percent(target, ledger.random.uniform(99, 101))
            while ledger.balance(stock, day) < level:
                bills.append(_post_delivery(ledger, day, stock))
    return bills


def post_bill(
    ledger: Ledger,
    day: date,
    vendor: str,
    subject: str,
    charges: list[Line],
    account: Account = Account.PAYABLES,
) -> OpenItem:
    """Post a bill at 30 days. Only domestic vendors charge VAT."""
    rate = VAT_PERCENT if account is Account.PAYABLES else 0
    vat = percent(sum(line.cents for line in charges), rate)
    lines = balanced_by(account, [*charges, debit(Account.INPUT_VAT, vat)])
    reference = ledger.number(vendor, day)
    desk = ledger.random.choice(BILL_CLERKS)
    ledger.post(day, desk, f"Bill {reference}, {subject}", lines, party=vendor, reference=reference)
    return OpenItem(vendor, reference, account, day, next_workday(day, 30), -lines[-1].cents)


def _post_delivery(ledger: Ledger, day: date, stock: Account) -> OpenItem:
    number = ledger.random.choice(VENDOR_NUMBERS[stock])
    vendor = f"V-{number}"
    cost = ledger.amount(9_000)
    receipt = ledger.number("GR", day)
    lines = transfer(Account.NOT_INVOICED, stock, cost)
    description = f"Goods receipt {receipt} from {vendor}"
    ledger.post(day, WAREHOUSE, description, lines, party=vendor, reference=receipt)

    charges = [debit(Account.NOT_INVOICED, cost)]
    if ledger.chance(0.15):
        charges.append(debit(Account.PRICE_VARIANCE, percent(cost, ledger.random.uniform(-2, 3))))
    if ledger.chance(0.2):
        charges.append(debit(Account.FREIGHT_IN, ledger.amount(220, 0.4)))
    billed = add_workdays(day, ledger.random.randint(1, 7))
    return post_bill(
        ledger, billed, vendor, f"goods receipt {receipt}", charges, payables_of(number)
    )
