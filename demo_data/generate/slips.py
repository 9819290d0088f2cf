"""Honest slips in ordinary entries, and one scheme over several entries."""

from dataclasses import replace
from datetime import date, timedelta

from .chart import Account
from .desks import GENERAL
from .ledger import Answer, Entry, Ledger, transfer
from .workdays import YEAR, add_workdays, next_workday

CAPITALISED = {6: 38_420_00, 7: 41_175_50, 8: 36_890_25, 9: 47_310_00, 10: 52_064_80, 11: 58_930_40}


def plant_slips(ledger: Ledger) -> None:
    """Last of all, and without drawing a random number, so that the other entries stay the same."""
    entries = ledger.entries

    def first(words: str, month: int) -> tuple[int, Entry]:
        """The earliest ordinary entry of that month whose description ends so."""
        fitting = [
            (i, entry)
            for i, entry in enumerate(entries)
            if entry.description.endswith(words) and entry.day >= date(YEAR, month, 1)
        ]
        return min(fitting, key=lambda pair: pair[1].day)

    i, entry = first("energy", 3)
    lines = [
        x._replace(account=Account.TRAVEL) if x.account is Account.UTILITIES else x
        for x in entry.lines
    ]
    answer = Answer("Wrong expense account", "An energy bill is debited to travel.")
    entries[i] = replace(entry, lines=tuple(lines), answer=answer)

    i, entry = first("Bank charges", 8)
    lines = [line._replace(cents=10 * line.cents) for line in entry.lines]
    answer = Answer("Wrong amount", "A month's bank charges are keyed ten times too large.")
    entries[i] = replace(entry, lines=tuple(lines), answer=answer)

    i, entry = first("Prepaid insurance amortised", 5)
    lines = [line._replace(cents=-line.cents) for line in reversed(entry.lines)]
    answer = Answer("Reversed sides", "A month's insurance is credited to the expense.")
    entries[i] = replace(entry, lines=tuple(lines), answer=answer)

    _, entry = first("consulting", 10)
    day = next_workday(entry.day + timedelta(6))
    answer = Answer("Duplicate", "A consulting bill is entered a second time.")
    entries.append(replace(entry, day=day, entered=day, answer=answer))

    answer = Answer("Expenses capitalised", "Month after month, marketing costs move to machinery.")
    for month, cents in CAPITALISED.items():
        day = add_workdays(date(YEAR, month, 20), 2)
        lines = transfer(Account.MARKETING, Account.MACHINERY, cents)
        ledger.post(day, GENERAL, "Project costs allocated", lines, entered=day, answer=answer)
