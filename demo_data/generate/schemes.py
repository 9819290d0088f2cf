"""The planted entries. Their users, journals and descriptions are meant to look ordinary."""

from datetime import date

from .chart import Account
from .desks import BILL_CLERKS, CASHIERS, GENERAL, PAYMENTS, TREASURY
from .ledger import Answer, Ledger, OpenItem, credit, debit, transfer
from .workdays import YEAR


def plant_schemes(ledger: Ledger, invoices: list[OpenItem], bills: list[OpenItem]) -> None:
    """Post the schemes, and take the invoices and bills that they settle off the lists."""
    _plant_layering(ledger, bills)
    _plant_wrong_accounts(ledger, invoices)
    _plant_machine_for_payable(ledger, bills)
    _plant_unrealised_gain(ledger)
    _plant_bundles(ledger)


def _plant_layering(ledger: Ledger, bills: list[OpenItem]) -> None:
    for day, detour in (
        (date(YEAR, 2, 20), [Account.STAFF_ADVANCES]),
        (date(YEAR, 7, 17), [Account.SUSPENSE, Account.CUSTOMER_DEPOSITS]),
        (date(YEAR, 11, 13), [Account.OTHER_RECEIVABLES, Account.ACCRUED_EXPENSES]),
    ):
        bill = _take(bills, Account.PAYABLES, day, at_least=12_000_00)
        lines = [debit(bill.account, bill.cents, bill.reference), credit(Account.BANK, bill.cents)]
        for account in detour:
            lines += transfer(account, account, bill.cents)
        route = " and ".join(account.title for account in detour)
        answer = Answer("Layering", f"A vendor payment passes through {route} for no reason.")
        ledger.post(
            day, PAYMENTS, f"Payment to {bill.party}", lines, party=bill.party, answer=answer
        )


def _plant_wrong_accounts(ledger: Ledger, invoices: list[OpenItem]) -> None:
    day = date(YEAR, 4, 9)
    invoice = _take(invoices, Account.RECEIVABLES, day, at_least=6_000_00)
    lines = [
        debit(Account.FREIGHT_OUT, invoice.cents),
        credit(invoice.account, invoice.cents, invoice.reference),
    ]
    answer = Answer(
        "Wrong account", "A customer's payment is debited to freight and never reaches the bank."
    )
    ledger.post(
        day, CASHIERS[1], f"Receipt from {invoice.party}", lines, party=invoice.party, answer=answer
    )

    lines = [
        debit(Account.RETAINED_EARNINGS, 23_640_00),
        debit(Account.INPUT_VAT, 2_364_00),
        credit(Account.PAYABLES, 26_004_00),
    ]
    answer = Answer(
        "Wrong account", "A consulting bill is debited to equity, which keeps it out of profit."
    )
    day = date(YEAR, 12, 16)
    reference = ledger.number("V-311", day)
    description = f"Bill {reference}, consulting"
    ledger.post(
        day, BILL_CLERKS[0], description, lines, party="V-311", reference=reference, answer=answer
    )


def _plant_machine_for_payable(ledger: Ledger, bills: list[OpenItem]) -> None:
    day = date(YEAR, 8, 21)
    bill = _take(bills, Account.PAYABLES, day, at_least=20_000_00)
    lines = [debit(bill.account, bill.cents, bill.reference), credit(Account.MACHINERY, bill.cents)]
    answer = Answer(
        "Machine for a payable",
        "A machine is given up to settle a bill, with no sale, depreciation, gain or loss.",
    )
    ledger.post(
        day, GENERAL, f"Account of {bill.party} settled", lines, party=bill.party, answer=answer
    )


def _plant_unrealised_gain(ledger: Ledger) -> None:
    lines = transfer(Account.UNREALISED_FX, Account.BANK, 18_472_36)
    answer = Answer(
        "Unrealised gain in cash",
        "An unrealised exchange gain is debited to the bank, though no money came in.",
    )
    ledger.post(date(YEAR, 9, 30), TREASURY, "Exchange difference", lines, answer=answer)


def _plant_bundles(ledger: Ledger) -> None:
    lines = [
        *transfer(Account.DEPOSITS_PAID, Account.BANK_FEES, 1_284_50),
        *transfer(Account.COMPANY_CARD, Account.HEALTH_PLAN, 3_917_20),
        *transfer(Account.VEHICLES, Account.SUSPENSE, 36_500_00),
    ]
    answer = Answer(
        "Bundled bookings",
        "A bank fee, a health cost and a van moved to suspense share one entry.",
    )
    ledger.post(date(YEAR, 5, 28), GENERAL, "Sundry corrections", lines, answer=answer)

    lines = [
        *transfer(Account.MARKETING, Account.PREPAID_SOFTWARE, 27_310_00),
        *transfer(Account.REPAIRS, Account.MACHINERY, 19_845_60),
        *transfer(Account.WARRANTY, Account.WARRANTY_PROVISION, 12_000_00),
        *transfer(Account.TRAVEL, Account.STAFF_ADVANCES, 4_126_75),
    ]
    answer = Answer(
        "Bundled bookings",
        "Four unrelated bookings in one entry each move an expense to the balance sheet.",
    )
    ledger.post(date(YEAR, 10, 29), GENERAL, "Cost centre recoding", lines, answer=answer)


def _take(items: list[OpenItem], account: Account, day: date, at_least: int) -> OpenItem:
    """Remove and return the large enough item that fell due last, on or before `day`."""
    candidates = [
        item
        for item in items
        if item.account is account and item.cents >= at_least and item.due <= day
    ]
    taken = max(candidates, key=lambda item: item.due)
    items.remove(taken)
    return taken
