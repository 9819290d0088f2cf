"""The ordinary events among the routine entries that a naive checker takes for mistakes."""

import re

from .chart import Account
from .ledger import Answer, Entry

# By the start of an entry's description.
ODDITIES = {
    "Equipment loan drawn": Answer("Loan drawn", "The bank pays out a loan, less its fee."),
    "(Term|Equipment) loan, monthly": Answer("Loan repaid", "An instalment, with its interest."),
    "Training grant": Answer("Grant", "A grant is received."),
    "(Computers|Workshop machine|Delivery van) bought": Answer(
        "Asset bought", "Equipment is bought and capitalised."
    ),
    "Used van sold": Answer("Asset sold", "Cost and depreciation leave the books, at a gain."),
    "Stock count": Answer("Stock count", "The books are brought to the stock that was counted."),
    "Reversal: .* accrued": Answer(
        "Accrual reversed", "An accrual is reversed on the next month's first working day."
    ),
    "Service delivered against deposit": Answer(
        "Advance applied", "A customer's deposit becomes revenue once the work is done."
    ),
    "(Cheque returned|Returned cheque)": Answer(
        "Bounced cheque", "A customer's cheque comes back unpaid and is presented again."
    ),
    "Credit note to": Answer("Customer's credit note", "Part of an invoice is credited."),
    "Goods returned to vendor": Answer("Supplier's credit note", "Returned goods are credited."),
}
FOREIGN_RECEIPT = Answer(
    "Exchange difference and fee", "A foreign customer pays at another rate, less the bank's fee."
)


def oddity_of(entry: Entry) -> Answer | None:
    if entry.answer:
        return None
    if entry.oddity:
        return entry.oddity
    if {Account.REALISED_FX, Account.BANK_FEES} <= {line.account for line in entry.lines}:
        return FOREIGN_RECEIPT
    for start, oddity in ODDITIES.items():
        if re.match(start, entry.description):
            return oddity
    return None
