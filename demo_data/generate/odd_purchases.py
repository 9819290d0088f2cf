"""Purchases that look like mistakes and are none, and three that are."""

from dataclasses import replace
from datetime import date

from .chart import Account
from .desks import BILL_CLERKS, CLAIMS, GENERAL, PAYMENTS, TREASURY
from .ledger import (
    VAT_PERCENT,
    Answer,
    Ledger,
    OpenItem,
    balanced_by,
    credit,
    debit,
    percent,
    transfer,
)
from .payments import payment_run
from .purchasing import post_bill
from .workdays import YEAR, add_workdays, next_workday

PALLET_PRICE = 23_75
PALLETS_BY_MONTH = (40, 40, 40, 60, 40, 40, 40, 40, 400, 40, 40)
AIR_FARE = 489_60  # just under 500
FARES_BY_DAY = {date(YEAR, 5, 6): 6, date(YEAR, 5, 7): 5, date(YEAR, 5, 9): 3}
CLEANING_BY_MONTH = {1: 3_692_00, 4: 3_755_00, 7: 3_718_00, 10: 3_806_00}


def post_odd_purchases(ledger: Ledger) -> None:
    _pay_from_second_bank(ledger)
    _pay_on_the_spot(ledger)
    _take_credit_note(ledger)
    _service_two_machines(ledger)
    _buy_air_fares(ledger)
    _order_pallets(ledger)
    _plant_corrected_bill(ledger)
    _plant_second_payment(ledger)
    _plant_overpayment(ledger)


def _pay(
    ledger: Ledger,
    bill: OpenItem,
    day: date | None = None,
    *,
    bank: Account = Account.BANK,
    reference: str = "",
) -> None:
    """In the weekly run, unless a day is given."""
    lines = balanced_by(bank, [debit(bill.account, bill.cents, bill.reference)])
    day = day or payment_run(bill.due)
    description = f"Payment to {bill.party}"
    ledger.post(day, PAYMENTS, description, lines, party=bill.party, reference=reference)


def _pay_from_second_bank(ledger: Ledger) -> None:
    oddity = Answer("Paid from the other bank", "A bill is paid from the company's second bank.")
    for day, vendor, subject, charge in (
        (date(YEAR, 1, 14), "V-306", "machine servicing", debit(Account.REPAIRS, 8_412_70)),
        (date(YEAR, 3, 4), "V-308", "advertising", debit(Account.MARKETING, 5_930_00)),
        (date(YEAR, 7, 15), "V-311", "consulting", debit(Account.PROFESSIONAL_FEES, 14_275_00)),
    ):
        bill = post_bill(ledger, day, vendor, subject, [charge])
        with ledger.innocent(oddity):
            _pay(ledger, bill, bank=Account.SECOND_BANK)


def _pay_on_the_spot(ledger: Ledger) -> None:
    oddity = Answer("Billed and paid on one day", "A bill and its payment share a day and number.")
    day = date(YEAR, 3, 25)
    with ledger.innocent(oddity):
        bill = post_bill(ledger, day, "V-333", "locks replaced", [debit(Account.REPAIRS, 1_864_00)])
        _pay(ledger, bill, day, reference=bill.reference)


def _take_credit_note(ledger: Ledger) -> None:
    charges = [debit(Account.SUPPLIES, 2_318_40)]
    bill = post_bill(ledger, date(YEAR, 4, 8), "V-303", "packaging", charges)
    allowed = 772_80
    credited = [
        credit(Account.SUPPLIES, allowed),
        credit(Account.INPUT_VAT, percent(allowed, VAT_PERCENT)),
    ]
    total = -sum(line.cents for line in credited)
    ledger.post(
        add_workdays(bill.day, 6),
        BILL_CLERKS[1],
        "V-303 packaging, short delivery",
        [debit(bill.account, total, bill.reference), *credited],
        party=bill.party,
        reference="CR-20418",
        oddity=Answer("Supplier's credit note", "A third of a bill is credited, the rest paid."),
    )
    _pay(ledger, replace(bill, cents=bill.cents - total))


def _service_two_machines(ledger: Ledger) -> None:
    oddity = Answer("Two bills of one amount", "Two bills have their own numbers. Both are paid.")
    charges = [debit(Account.REPAIRS, 6_480_00)]
    with ledger.innocent(oddity):
        for day in (date(YEAR, 6, 10), date(YEAR, 6, 13)):
            _pay(ledger, post_bill(ledger, day, "V-306", "machine servicing", charges))


def _buy_air_fares(ledger: Ledger) -> None:
    oddity = Answer("One price many times", "Fourteen people fly to a conference at one fare.")
    days = [day for day, fares in FARES_BY_DAY.items() for _ in range(fares)]
    lines = transfer(Account.COMPANY_CARD, Account.TRAVEL, AIR_FARE)
    ticket = 2_204_518_730
    with ledger.innocent(oddity):
        for day in days:
            ticket += ledger.random.randint(1, 900)
            ledger.post(day, CLAIMS, "Air fare", lines, party="V-331", reference=f"TKT-{ticket}")
    paid = transfer(Account.BANK, Account.COMPANY_CARD, AIR_FARE * len(days))
    ledger.post(date(YEAR, 6, 5), TREASURY, "Company card paid", paid)


def _order_pallets(ledger: Ledger) -> None:
    oddity = Answer("A larger order", "Ten times the usual pallets, at the usual price, are paid.")
    for month, pallets in enumerate(PALLETS_BY_MONTH, 1):
        day = next_workday(date(YEAR, month, 9))
        charges = [debit(Account.SUPPLIES, pallets * PALLET_PRICE)]
        with ledger.innocent(oddity if pallets == max(PALLETS_BY_MONTH) else None):
            _pay(ledger, post_bill(ledger, day, "V-330", "pallets", charges))


def _plant_corrected_bill(ledger: Ledger) -> None:
    cents = 7_264_00
    charges = [debit(Account.TRAINING, cents)]
    bill = post_bill(ledger, date(YEAR, 9, 16), "V-308", "advertising", charges)
    explanation = "An advertising bill is debited to training, and corrected three weeks later."
    ledger.mark_last(Answer("Wrong account, corrected", explanation))
    _pay(ledger, bill)
    ledger.post(
        next_workday(bill.day, 21),
        GENERAL,
        f"Recode {bill.reference}",
        transfer(Account.TRAINING, Account.MARKETING, cents),
        reference=bill.reference,
        oddity=Answer("Correction", "It moves a miscoded bill to the right account."),
    )


def _plant_second_payment(ledger: Ledger) -> None:
    charges = [debit(Account.PROFESSIONAL_FEES, 8_935_00)]
    bill = post_bill(ledger, date(YEAR, 5, 13), "V-310", "legal advice", charges)
    _pay(ledger, bill)
    _pay(ledger, bill, next_workday(payment_run(bill.due), 12), reference="CHQ-004127")
    ledger.mark_last(Answer("Paid twice", "A legal bill that was paid is paid again by cheque."))


def _plant_overpayment(ledger: Ledger) -> None:
    *earlier, last = [
        post_bill(
            ledger,
            next_workday(date(YEAR, month, 6)),
            "V-332",
            "cleaning",
            [debit(Account.REPAIRS, cents)],
        )
        for month, cents in CLEANING_BY_MONTH.items()
    ]
    for bill in earlier:
        _pay(ledger, bill)
    _pay(ledger, replace(last, cents=4_816_60))
    explanation = "A cleaning bill of 4,186.60 is paid as 4,816.60, so the supplier owes 630.00."
    ledger.mark_last(Answer("Overpayment", explanation))
