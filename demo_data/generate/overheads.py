"""Bills for services and supplies, and staff expense claims."""

from datetime import date
from typing import NamedTuple

from .chart import Account
from .desks import CLAIMS
from .ledger import Ledger, OpenItem, balanced_by, debit
from .parties import STAFF
from .purchasing import post_bill
from .workdays import MONTH_ENDS, WARM_UP_START, WORKDAYS, next_workday


class Overhead(NamedTuple):
    vendor: str
    subject: str
    account: Account
    typical: int
    daily_chance: float


OVERHEADS = (
    Overhead("V-301", "parcel deliveries", Account.FREIGHT_OUT, 600, 0.6),
    Overhead("V-302", "pallet haulage", Account.FREIGHT_OUT, 1_700, 0.5),
    Overhead("V-303", "packaging", Account.SUPPLIES, 650, 0.35),
    Overhead("V-304", "office supplies", Account.SUPPLIES, 170, 0.25),
    Overhead("V-305", "building repairs", Account.REPAIRS, 900, 0.2),
    Overhead("V-306", "machine servicing", Account.REPAIRS, 3_200, 0.12),
    Overhead("V-307", "tooling and consumables", Account.FACTORY_OVERHEAD, 1_400, 0.4),
    Overhead("V-308", "advertising", Account.MARKETING, 2_100, 0.25),
    Overhead("V-309", "fuel and tyres", Account.VEHICLE_COSTS, 750, 0.3),
    Overhead("V-310", "legal advice", Account.PROFESSIONAL_FEES, 2_400, 0.08),
    Overhead("V-311", "consulting", Account.PROFESSIONAL_FEES, 5_500, 0.07),
    Overhead("V-312", "IT support", Account.SOFTWARE, 800, 0.2),
    Overhead("V-313", "courses", Account.TRAINING, 1_100, 0.1),
)
CLAIM_ITEMS = ((Account.TRAVEL, 210, 0.8), (Account.MEALS, 65, 0.6), (Account.SUPPLIES, 35, 0.15))
HEATING_MONTHS = (1, 2, 3, 11, 12)
RENEWAL_MONTH = WARM_UP_START.month  # so that nothing is amortised before it is prepaid
ANNUAL_INSURANCE = 156_000_00
ANNUAL_SOFTWARE = 93_600_00


def post_overheads(ledger: Ledger) -> list[OpenItem]:
    items = []
    for day in WORKDAYS:
        for overhead in OVERHEADS:
            if ledger.chance(overhead.daily_chance):
                charges = [debit(overhead.account, ledger.amount(overhead.typical))]
                items.append(post_bill(ledger, day, overhead.vendor, overhead.subject, charges))
        items += [_post_claim(ledger, day) for _ in range(ledger.random.randint(0, 3))]
    for month_end in MONTH_ENDS:
        items += _post_contract_bills(ledger, month_end.replace(day=1))
    return items


def _post_contract_bills(ledger: Ledger, month: date) -> list[OpenItem]:
    energy = ledger.amount(17_000 if month.month in HEATING_MONTHS else 12_500, 0.08)
    contracts = {
        ("V-320", "rent"): [debit(Account.RENT, 42_500_00)],
        ("V-321", "energy"): [
            debit(Account.FACTORY_OVERHEAD, energy * 3 // 5),
            debit(Account.UTILITIES, energy * 2 // 5),
        ],
        ("V-322", "telecoms"): [debit(Account.SOFTWARE, ledger.amount(3_100, 0.05))],
    }
    if month.month == RENEWAL_MONTH:
        contracts["V-323", "annual insurance"] = [
            debit(Account.PREPAID_INSURANCE, ANNUAL_INSURANCE)
        ]
        contracts["V-324", "annual licences"] = [debit(Account.PREPAID_SOFTWARE, ANNUAL_SOFTWARE)]
    return [
        post_bill(ledger, next_workday(month), vendor, subject, charges)
        for (vendor, subject), charges in contracts.items()
    ]


def _post_claim(ledger: Ledger, day: date) -> OpenItem:
    costs = [
        debit(account, ledger.amount(typical))
        for account, typical, chance in CLAIM_ITEMS
        if ledger.chance(chance)
    ]
    lines = balanced_by(
        Account.CLAIMS_PAYABLE, costs or [debit(Account.VEHICLE_COSTS, ledger.amount(60))]
    )
    reference = ledger.number("EXP", day)
    claimant = ledger.party_random.choice(STAFF)
    description = f"Expense claim {reference}"
    ledger.post(day, CLAIMS, description, lines, party=claimant, reference=reference)
    due = next_workday(day, 3)
    cents = -lines[-1].cents
    return OpenItem("staff", reference, Account.CLAIMS_PAYABLE, day, due, cents, claimant)
