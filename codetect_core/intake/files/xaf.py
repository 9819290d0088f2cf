"""The Dutch XML Auditfile Financieel, from version 3. Its subledgers only repeat lines."""

from xml.etree.ElementTree import Element

from codetect_core.base.errors import InputError
from codetect_core.intake.files.grid import Grid, Stated
from codetect_core.intake.files.vouchers import Head, Line, Vouchers, Who, negated, on_side
from codetect_core.intake.files.xml_stream import fields, records, text_of
from codetect_core.knowledge import load
from codetect_core.knowledge.charts import by_prefix, prefixes

WHOLE = {"customerSupplier", "ledgerAccount", "obLine", "transaction"}
TOTALS = {"linesCount": "lines", "totalDebit": "debits", "totalCredit": "credits"}
ABOUT = {
    ("header", "curCode"): "currency",
    ("header", "endDate"): "year_end",
    ("company", "companyName"): "client",
}
BROAD_TYPES = {"B": "Balance sheet", "P": "Profit and loss"}


def read_xaf(name: str, data: bytes) -> list[Grid]:
    vouchers = Vouchers(name, "XAF")
    stated, journal = vouchers.stated, ""
    parties: dict[str, str] = {}  # names by id
    for parent, element in records(name, data, WHOLE):
        tag = element.tag
        if (parent, tag) == ("journal", "transaction"):
            _add_transaction(vouchers, element, journal, parties)
        elif (parent, tag) == ("journal", "jrnID"):
            journal = text_of(element)
        elif (parent, tag) == ("journal", "journalID"):
            raise InputError(f"{name}: this is XAF 2 (CLAIR). Ask for version 3.1 or later.")
        elif parent == "transactions" and tag in TOTALS:
            stated.totals[TOTALS[tag]] = text_of(element)
        elif (parent, tag) == ("generalLedger", "ledgerAccount"):
            _add_account(stated, fields(element))
        elif (parent, tag) == ("customersSuppliers", "customerSupplier"):
            own = fields(element)
            parties[own.get("custSupID", "")] = own.get("custSupName", "")
        elif (parent, tag) == ("openingBalance", "obLine"):
            line = _line(element, f"{name}, opening balance", parties)
            stated.opening.append((line.account, line.debit or negated(line.credit or "0")))
        elif (parent, tag) in ABOUT:
            stated.about[ABOUT[parent, tag]] = text_of(element)
    return [vouchers.grid()]


def _add_account(stated: Stated, own: dict[str, str]) -> None:
    account, reference = own.get("accID", ""), own.get("RGScode") or own.get("leadReference", "")
    stated.names[account] = own.get("accDesc", "")
    by_reference = by_prefix(reference, prefixes(load("charts")["references"]["RGS"]))
    stated.types[account] = by_reference or BROAD_TYPES.get(own.get("accTp", ""), "")


def _add_transaction(
    vouchers: Vouchers, transaction: Element, journal: str, parties: dict[str, str]
) -> None:
    own = fields(transaction)
    head = Head(
        number=own.get("nr", ""),
        journal=journal,
        date=own.get("trDt", ""),
        description=own.get("desc", ""),
        user=own.get("userID") or own.get("User", ""),
    )
    where = f"{vouchers.name}, transaction {head.number}"
    vouchers.add(head, [_line(line, where, parties) for line in transaction.findall("trLine")])


def _line(element: Element, where: str, parties: dict[str, str]) -> Line:
    own = fields(element)
    debit, credit = on_side(own.get("amnt", ""), own.get("amntTp", ""), f"{where}: amntTp")
    party = own.get("custSupID", "")
    who = Who(
        party=parties.get(party, "") if party else "",
        party_id=party,
        reference=own.get("invRef", ""),
        document=own.get("docRef", ""),
        match=own.get("matchKeyID", ""),
    )
    return Line(own.get("accID", ""), debit, credit, own.get("desc", ""), who=who)
