"""SAF-T Financial: the OECD's layout, as Norway and others use it, and Portugal's."""

from collections import Counter
from xml.etree.ElementTree import Element

from codetect_core.intake.files.grid import Grid, Stated
from codetect_core.intake.files.saft_parents import settle_parents
from codetect_core.intake.files.saft_period import state_period
from codetect_core.intake.files.vouchers import Head, Line, Vouchers, Who, negated
from codetect_core.intake.files.xml_stream import fields, records, text_of
from codetect_core.knowledge.charts import types_from_chart

WHOLE = {"Header", "Account", "GeneralLedger", "Customer", "Supplier", "Transaction"}
PARTY_LISTS = {"Customers", "Suppliers", "MasterFiles"}
LINES = {"Line", "TransactionLine", "DebitLine", "CreditLine"}
TOTALS = {"NumberOfEntries": "entries", "TotalDebit": "debits", "TotalCredit": "credits"}
# Where a file maps its accounts to its country's standard ones.
STANDARD_CHARTS = {"NO": "NS4102"}
Parties = dict[tuple[str, str], str]  # names, by "Customer" or "Supplier" and the id


def read_saft(name: str, data: bytes) -> list[Grid]:
    vouchers = Vouchers(name, "SAF-T Financial")
    stated, journal, standard = vouchers.stated, "", ""
    parties: Parties = {}
    accounts: dict[str, dict[str, str]] = {}
    header: Element | None = None
    posted: set[str] = set()
    days: Counter[str] = Counter()  # entries on each
    for parent, element in records(name, data, WHOLE):
        tag = element.tag
        if (parent, tag) == ("Journal", "Transaction"):
            head, lines = _head(element, journal), _lines(element, parties)
            vouchers.add(head, lines)
            posted.update(line.account.strip() for line in lines)
            days[head.date[:10]] += 1
        elif (parent, tag) == ("Journal", "JournalID"):
            journal = text_of(element)
        elif parent == "GeneralLedgerEntries" and tag in TOTALS:
            stated.totals[TOTALS[tag]] = text_of(element)
        elif (parent, tag) == ("GeneralLedgerAccounts", "Account") or tag == "GeneralLedger":
            own = fields(element)
            accounts[own.get("AccountID", "")] = own
            _add_account(stated, own, standard)
        elif parent in PARTY_LISTS and tag in ("Customer", "Supplier"):
            own = fields(element)
            if party := own.get(f"{tag}ID"):
                parties[tag, party] = own.get("Name") or own.get("CompanyName", "")
        elif tag == "Header":
            standard = STANDARD_CHARTS.get(element.findtext("AuditFileCountry", "").strip(), "")
            header = element
            _describe(stated, element)
    grid = vouchers.grid()
    grid.notes.extend(settle_parents(stated, accounts, posted))
    if header is not None:
        grid.notes.extend(state_period(stated, header, days))
    return [grid]


def _describe(stated: Stated, header: Element) -> None:
    own = fields(header)
    stated.about = {
        "client": header.findtext("Company/Name", "").strip() or own.get("CompanyName", ""),
        "currency": own.get("DefaultCurrencyCode") or own.get("CurrencyCode", ""),
    }


def _add_account(stated: Stated, own: dict[str, str], standard: str) -> None:
    account = own.get("AccountID", "")
    stated.names[account] = own.get("AccountDescription", "")
    # Version 1.3 has a grouping code in place of the standard account. Its digits are the same.
    number = own.get("StandardAccountID") or own.get("GroupingCode", "")
    mapped = types_from_chart(standard, [number])[0] if standard else ""
    written = own.get("AccountType", "")
    stated.types[account] = mapped or (written if len(written) > 2 else "")  # Norway's is "GL"
    for end, balances in ("Opening", stated.opening), ("Closing", stated.closing):
        if debit := own.get(f"{end}DebitBalance"):
            balances.append((account, debit))
        if credit := own.get(f"{end}CreditBalance"):
            balances.append((account, negated(credit)))


def _head(transaction: Element, journal: str) -> Head:
    own = fields(transaction)
    return Head(
        number=own.get("TransactionID", ""),
        journal=journal,
        date=own.get("TransactionDate") or own.get("GLPostingDate", ""),
        description=own.get("Description", ""),
        entered=own.get("SystemEntryDate") or own.get("GLPostingDate", ""),
        user=own.get("SourceID", ""),
    )


def _lines(transaction: Element, parties: Parties) -> list[Line]:
    shared = fields(transaction)
    return [
        Line(
            account=line.findtext("AccountID", ""),
            debit=_amount(line.find("DebitAmount")),
            credit=_amount(line.find("CreditAmount")),
            description=line.findtext("Description", "").strip(),
            who=_who(fields(line), shared, parties),
        )
        for line in transaction.iter()
        if line.tag in LINES
    ]


def _who(line: dict[str, str], transaction: dict[str, str], parties: Parties) -> Who:
    """Norway names the party on the line, and Portugal on the transaction."""
    naming = line if line.get("CustomerID") or line.get("SupplierID") else transaction
    customer, supplier = naming.get("CustomerID", ""), naming.get("SupplierID", "")
    party = ("Customer", customer) if customer else ("Supplier", supplier)
    return Who(
        party=parties.get(party, ""),
        customer_id=customer,
        supplier_id=supplier,
        reference=line.get("ReferenceNumber") or line.get("SourceDocumentID", ""),
        document=transaction.get("DocArchivalNumber", ""),
    )


def _amount(side: Element | None) -> str:
    """`Amount` is in the books' currency, and `CurrencyAmount` is not."""
    return "" if side is None else side.findtext("Amount") or text_of(side)
