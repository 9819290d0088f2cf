"""Invoices, credit notes and trade counter sales."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from .chart import Account
from .desks import BILLING, CASHIERS, CREDIT_CONTROL
from .ledger import VAT_PERCENT, Ledger, Line, OpenItem, balanced_by, credit, percent, transfer
from .parties import CUSTOMER_CODES
from .workdays import WORKDAYS, add_workdays, next_workday

INVOICES_PER_DAY = 26
MONTH_FACTORS = (0.82, 0.88, 1.03, 1.08, 1.12, 1.06, 0.92, 0.84, 1.1, 1.18, 1.14, 0.85)
WEEKDAY_FACTORS = (0.95, 1.08, 1.08, 1.04, 0.85)


class Goods(NamedTuple):
    revenue: Account
    cost: Account
    stock: Account
    cost_percent: int


class Customer(NamedTuple):
    code: str
    days_to_pay: int
    account: Account


RESALE = Goods(Account.RESALE_SALES, Account.RESALE_COST, Account.MERCHANDISE, 75)
OWN_PRODUCTS = Goods(Account.PRODUCT_SALES, Account.PRODUCT_COST, Account.FINISHED_GOODS, 64)
ORDER_MIXES = {(RESALE,): 55, (OWN_PRODUCTS,): 24, (RESALE, OWN_PRODUCTS): 15, (): 6}

CUSTOMERS = [
    Customer(
        code,
        (30, 45, 10, 30, 60, 30, 45)[n % 7],
        Account.EXPORT_RECEIVABLES if n % 12 == 5 else Account.RECEIVABLES,
    )
    for n, code in enumerate(CUSTOMER_CODES)
]
# A few customers place most of the orders.
CUSTOMER_WEIGHTS = [1 / (rank + 8) for rank in range(len(CUSTOMERS))]


def post_sales(ledger: Ledger) -> list[OpenItem]:
    """Post the sales and return the invoices, net of their credit notes."""
    invoices = []
    for day in WORKDAYS:
        demand = MONTH_FACTORS[day.month - 1] * WEEKDAY_FACTORS[day.weekday()]
        count = round(INVOICES_PER_DAY * demand * ledger.random.uniform(0.8, 1.2))
        invoices += [_post_invoice(ledger, day) for _ in range(count)]
        _post_counter_sales(ledger, day, ledger.amount(2_400 * demand, 0.3))
    return invoices


def _post_invoice(ledger: Ledger, day: date) -> OpenItem:
    [customer] = ledger.random.choices(CUSTOMERS, CUSTOMER_WEIGHTS)
    [mix] = ledger.random.choices(list(ORDER_MIXES), list(ORDER_MIXES.values()))
    charges: list[Line] = []
    costs: list[Line] = []
    for goods in mix:
        price = ledger.amount(3_000, 0.8)
        charges.append(credit(goods.revenue, price))
        costs += _cost_of_sale(ledger, goods, price)
    if not mix:
        charges.append(credit(Account.SERVICE_SALES, ledger.amount(1_500)))
    elif ledger.chance(0.3):
        charges.append(credit(Account.FREIGHT_CHARGED, ledger.amount(90, 0.4)))

    lines = charged_to(customer.account, charges)
    reference = ledger.number("INV", day)
    description = f"Invoice {reference} to {customer.code}"
    ledger.post(day, BILLING, description, lines + costs, party=customer.code, reference=reference)
    due = next_workday(day, customer.days_to_pay)
    invoice = OpenItem(customer.code, reference, customer.account, day, due, lines[-1].cents)
    if mix and ledger.chance(0.035):
        return _post_credit_note(ledger, invoice, mix[0], -charges[0].cents)
    return invoice


def _post_credit_note(ledger: Ledger, invoice: OpenItem, goods: Goods, price: int) -> OpenItem:
    day = add_workdays(invoice.day, ledger.random.randint(1, 4))
    refund = percent(price, ledger.random.uniform(5, 50))
    lines = charged_to(invoice.account, [Line(Account.SALES_RETURNS, refund)])
    remaining = invoice.cents + lines[-1].cents
    reason = "price corrected"
    if ledger.chance(0.6):
        reason = "goods returned"
        lines += _cost_of_sale(ledger, goods, -refund)
    description = f"Credit note to {invoice.party} on {invoice.reference}, {reason}"
    ledger.post(day, CREDIT_CONTROL, description, lines, party=invoice.party)
    return replace(invoice, cents=remaining)


def _post_counter_sales(ledger: Ledger, day: date, price: int) -> None:
    lines = charged_to(Account.CARD_CLEARING, [credit(RESALE.revenue, price)])
    takings = lines[-1].cents
    ledger.post(day, BILLING, "Trade counter sales", lines + _cost_of_sale(ledger, RESALE, price))
    payout = [credit(Account.CARD_CLEARING, takings), Line(Account.BANK_FEES, takings // 60)]
    description = f"Card takings of {day}"
    ledger.post(add_workdays(day, 2), CASHIERS[1], description, balanced_by(Account.BANK, payout))


def charged_to(account: Account, charges: list[Line]) -> list[Line]:
    """The charges, their VAT (exports bear none) and, last, the total on `account`."""
    rate = 0 if account is Account.EXPORT_RECEIVABLES else VAT_PERCENT
    vat = percent(sum(line.cents for line in charges), rate)
    return balanced_by(account, [*charges, Line(Account.OUTPUT_VAT, vat)])


def _cost_of_sale(ledger: Ledger, goods: Goods, price: int) -> list[Line]:
    cost = percent(price, goods.cost_percent + ledger.random.uniform(-6, 6))
    return transfer(goods.stock, goods.cost, cost)
