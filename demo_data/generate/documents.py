"""The party and the document number of each line, as sub-ledgers record them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from .chart import Account
from .ledger import Entry, Line
from .parties import name_of

# The accounts that are kept party by party.
SUB_LEDGERS = {
    Account.RECEIVABLES,
    Account.EXPORT_RECEIVABLES,
    Account.OTHER_RECEIVABLES,
    Account.STAFF_ADVANCES,
    Account.VENDOR_ADVANCES,
    Account.DEPOSITS_PAID,
    Account.PAYABLES,
    Account.IMPORT_PAYABLES,
    Account.NOT_INVOICED,
    Account.CLAIMS_PAYABLE,
    Account.CUSTOMER_DEPOSITS,
}
VOUCHER_SERIES = {"Payments": "PAY", "Receipts": "REC"}  # by journal
CREDIT_NOTE_SERIES = "CN"


def with_vouchers(entries: list[Entry]) -> Iterator[Entry]:
    """Payments, receipts and credit notes are numbered in date order, so only at the end."""
    last_numbers: Counter[str] = Counter()
    for entry in entries:
        series = VOUCHER_SERIES.get(entry.desk.journal)
        if entry.description.startswith("Credit note to"):
            series = CREDIT_NOTE_SERIES
        if series is None or entry.reference:
            yield entry
            continue
        last_numbers[series] += 1
        yield replace(entry, reference=f"{series}-{entry.day:%y}-{last_numbers[series]:04d}")


def party_of(entry: Entry, line: Line) -> str:
    """It stands on the sub-ledger's lines, or on every line of an entry that has none."""
    has_sub_ledger = any(other.account in SUB_LEDGERS for other in entry.lines)
    if has_sub_ledger and line.account not in SUB_LEDGERS:
        return ""
    return name_of(line.party or entry.party)


def reference_of(entry: Entry, line: Line) -> str:
    """A line that settles a document has that document's number, and others their entry's."""
    return line.reference or entry.reference
