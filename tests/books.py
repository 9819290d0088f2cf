"""A small business's generated books, to which a test adds what it is about."""

import random

import pandas as pd

from codetect_core import CODEtect, read
from codetect_core.mdl.cover import Settings
from codetect_core.priority.materiality import NOT_GIVEN
from codetect_core.priority.opening_closing import Overrule
from codetect_core.results.priorities import audit

TYPES = {
    "1": "Cash",
    "2": "Receivables",
    "3": "Fixed assets",
    "4": "Revenue",
    "5": "Payables",
    "6": "Operating expenses",
    "7": "Other current assets",
    "8": "Equity",
}
BANK, CUSTOMERS, MACHINES, SALES, SUPPLIERS = (
    "1 Bank",
    "2 Debtors",
    "3 Machines",
    "4 Sales",
    "5 Due",
)
WATER, TRAVEL, RENT, REPAIRS = "61 Utilities", "64 Travel", "62 Rent", "63 Repairs"
ACCRUED, SUSPENSE, CAPITAL = "71 Accrued income", "79 Suspense", "8 Capital"
COLUMNS = ["entry_id", "date", "description", "account", "amount"]


def entry(name, day, text, debit, credit, amount):
    return [(name, day, text, debit, amount), (name, day, text, credit, -amount)]


def ordinary(seed=0, year=2024):
    rng, rows = random.Random(seed), []

    def post(day, text, debit, credit, typical, spread=0.3):
        amount = round(typical * rng.lognormvariate(0, spread), 2)
        rows.extend(entry(f"E{len(rows) // 2:04}", f"{day:%Y-%m-%d}", text, debit, credit, amount))

    for day in pd.date_range(f"{year}-01-02", f"{year}-12-30"):
        post(day, f"Invoice {rng.randrange(10**6)}", CUSTOMERS, SALES, 2000)
        post(day, f"Receipt {rng.randrange(10**6)}", BANK, CUSTOMERS, 2000)
        if day.day_of_week == 0:
            post(day, f"City water {day:%m/%d}", WATER, BANK, 80)
            post(day, "Metro fare", TRAVEL, BANK, 2.75, spread=0)
            post(day, "Metro fare", TRAVEL, BANK, 2.75, spread=0)
        if day.day_of_week == 2:
            post(day, f"Plumber bill {rng.randrange(10**6)}", REPAIRS, SUPPLIERS, 400)
        if day.day == 3:
            post(day, "Office rent", RENT, BANK, 1234.56, spread=0)
    return rows


def frame(rows):
    lines = pd.DataFrame(rows, columns=COLUMNS)
    return lines.assign(account_type=lines["account"].str[0].map(TYPES))


def ranked(*added, **options):
    """The ranking by priority, indexed by id."""
    lines = frame(ordinary() + [row for rows in added for row in rows])
    return CODEtect(rank_by="priority").fit(lines, **options).ranking_.set_index("id")


def audited(*added, materiality=NOT_GIVEN):
    dataset = read(frame(ordinary() + [row for rows in added for row in rows]))
    return audit(dataset, Settings(), Overrule(materiality=materiality))
