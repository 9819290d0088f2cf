"""One small ledger, as other programs and people lay it out. Each layout gives the same lines."""

import openpyxl
import pytest
from openpyxl.styles import Alignment

from codetect_core import read
from codetect_core.base.errors import Question
from tests.writers import lines_of

# Four entries: an invoice with tax, rent, a receipt, and rent again.
ENTRIES = [
    [("1200", 12000), ("2200", -2000), ("4000", -10000)],
    [("1000", -4550), ("6100", 4550)],
    [("1000", 12000), ("1200", -12000)],
    [("1000", -3000), ("6100", 3000)],
]
LAYOUTS = {
    "subtotals with a label for the id": """Konto;Datum;Beleg;Text;Betrag
1000;14.03.2024;2;Miete;-45,50
1000;15.03.2024;3;Zahlung;120,00
1000;16.03.2024;4;Miete;-30,00
1000;31.03.2024;Verkehr;;44,50
1200;13.03.2024;1;Rechnung;120,00
1200;15.03.2024;3;Zahlung;-120,00
1200;31.03.2024;Verkehr;;0,00
2200;13.03.2024;1;Rechnung;-20,00
2200;31.03.2024;Verkehr;;-20,00
4000;13.03.2024;1;Rechnung;-100,00
4000;31.03.2024;Verkehr;;-100,00
6100;14.03.2024;2;Miete;45,50
6100;16.03.2024;4;Miete;30,00
6100;31.03.2024;Verkehr;;75,50""",
    "opening, movement and closing rows": """Cuenta,Fecha,Asiento,Concepto,Debe,Haber
1000,2024-03-01,,Arrastre,500.00,
1000,2024-03-14,2,Alquiler,,45.50
1000,2024-03-15,3,Cobro,120.00,
1000,2024-03-16,4,Alquiler,,30.00
1000,2024-03-31,,Movimiento,120.00,75.50
1000,2024-03-31,,Resta,544.50,
1200,2024-03-13,1,Factura,120.00,
1200,2024-03-15,3,Cobro,,120.00
1200,2024-03-31,,Movimiento,120.00,120.00
1200,2024-03-31,,Resta,0.00,
2200,2024-03-01,,Arrastre,,80.00
2200,2024-03-13,1,Factura,,20.00
2200,2024-03-31,,Movimiento,0.00,20.00
2200,2024-03-31,,Resta,,100.00
4000,2024-03-13,1,Factura,,100.00
4000,2024-03-31,,Movimiento,0.00,100.00
4000,2024-03-31,,Resta,,100.00
6100,2024-03-14,2,Alquiler,45.50,
6100,2024-03-16,4,Alquiler,30.00,
6100,2024-03-31,,Movimiento,75.50,0.00
6100,2024-03-31,,Resta,75.50,""",
    "totals that include the opening": """Account,Date,Entry,Memo,Debit,Credit
1000,2024-03-01,,Alkusaldo,500.00,
1000,2024-03-14,2,Rent,,45.50
1000,2024-03-15,3,Paid,120.00,
1000,2024-03-16,4,Rent,,30.00
1000,2024-03-31,,Kaikki,620.00,75.50
1200,2024-03-13,1,Bill,120.00,
1200,2024-03-15,3,Paid,,120.00
1200,2024-03-31,,Kaikki,120.00,120.00
2200,2024-03-01,,Alkusaldo,,500.00
2200,2024-03-13,1,Bill,,20.00
2200,2024-03-31,,Kaikki,,520.00
4000,2024-03-13,1,Bill,,100.00
4000,2024-03-31,,Kaikki,,100.00
6100,2024-03-14,2,Rent,45.50,
6100,2024-03-16,4,Rent,30.00,
6100,2024-03-31,,Kaikki,75.50,""",
    "subtotals only where there are several lines": """Account,Date,Entry,Debit,Credit
1000,2024-03-14,2,,45.50
1000,2024-03-15,3,120.00,
1000,2024-03-16,4,,30.00
1000 Razem,2024-03-31,9,120.00,75.50
1200,2024-03-13,1,120.00,
1200,2024-03-15,3,,120.00
1200 Razem,2024-03-31,4,120.00,120.00
2200,2024-03-13,1,,20.00
4000,2024-03-13,1,,100.00
6100,2024-03-14,2,45.50,
6100,2024-03-16,4,30.00,
6100 Razem,2024-03-31,6,75.50,""",
    "a row that the running balance steps over": """Account,Date,Entry,Memo,Amount,Running
1000,2024-03-14,2,Rent,-45.50,454.50
1000,2024-03-15,3,Paid,120.00,574.50
1000,2024-03-15,3,of which tax,20.00,
1000,2024-03-16,4,Rent,-30.00,544.50
1200,2024-03-13,1,Bill,120.00,120.00
1200,2024-03-15,3,Paid,-120.00,0.00
2200,2024-03-13,1,Bill,-20.00,-20.00
4000,2024-03-13,1,Bill,-100.00,-100.00
6100,2024-03-14,2,Rent,45.50,45.50
6100,2024-03-16,4,Rent,30.00,75.50""",
    "openings shifted to the right": """Compte;Date;Pièce;Débit;Crédit;Solde
1000;;01/03/2024;;500,00;
1000;14/03/2024;P2;;45,50;454,50
1000;15/03/2024;P3;120,00;;574,50
1000;16/03/2024;P4;;30,00;544,50
1200;13/03/2024;P1;120,00;;120,00
1200;15/03/2024;P3;;120,00;0,00
2200;;01/03/2024;;-80,00;
2200;13/03/2024;P1;;20,00;-100,00
4000;13/03/2024;P1;;100,00;-100,00
6100;14/03/2024;P2;45,50;;45,50
6100;16/03/2024;P4;30,00;;75,50""",
    "a head in one cell": """Conto;Descrizione;Dare;Avere
Registrazione 1 del 13/03/2024;;;
1200;Clienti;120,00;
2200;IVA;;20,00
4000;Ricavi;;100,00
Registrazione 2 del 14/03/2024;;;
6100;Affitti;45,50;
1000;Banca;;45,50
Registrazione 3 del 15/03/2024;;;
1000;Banca;120,00;
1200;Clienti;;120,00
Registrazione 4 del 16/03/2024;;;
6100;Affitti;30,00;
1000;Banca;;30,00""",
    "headings that describe the heads": """Nr;Datum;Text;Soll;Haben
1;13.03.2024;Rechnung;;
1200;Forderungen;;120,00;
2200;Umsatzsteuer;;;20,00
4000;Erlöse;;;100,00
2;14.03.2024;Miete;;
6100;Raumkosten;;45,50;
1000;Bank;;;45,50
3;15.03.2024;Zahlung;;
1000;Bank;;120,00;
1200;Forderungen;;;120,00
4;16.03.2024;Miete;;
6100;Raumkosten;;30,00;
1000;Bank;;;30,00""",
    "heads with their entry's total": """Entry,Date,Account,Debit,Credit
1,2024-03-13,,120.00,120.00
,,1200,120.00,
,,2200,,20.00
,,4000,,100.00
2,2024-03-14,,45.50,45.50
,,6100,45.50,
,,1000,,45.50
3,2024-03-15,,120.00,120.00
,,1000,120.00,
,,1200,,120.00
4,2024-03-16,,30.00,30.00
,,6100,30.00,
,,1000,,30.00""",
    "halves under repeated headings": """Date,No,Account,Debit,Account,Credit
2024-03-13,1,1200,120.00,4000,100.00
2024-03-13,1,,,2200,20.00
2024-03-14,2,6100,45.50,1000,45.50
2024-03-15,3,1000,120.00,1200,120.00
2024-03-16,4,6100,30.00,1000,30.00""",
    "halves with the id on the first row": """일자,전표번호,차변계정,차변금액,대변계정,대변금액
2024-03-13,1,1200,120,4000,100
,,,,2200,20
2024-03-14,2,6100,45.5,1000,45.5
2024-03-15,3,1000,120,1200,120
2024-03-16,4,6100,30,1000,30""",
    "halves with dashes": """Fecha;Asiento;Cuenta debe;Importe debe;Cuenta haber;Importe haber
13/03/2024;1;1200;120,00;4000;100,00
13/03/2024;1;-;0,00;2200;20,00
14/03/2024;2;6100;45,50;1000;45,50
15/03/2024;3;1000;120,00;1200;120,00
16/03/2024;4;6100;30,00;1000;30,00""",
    "abbreviations": """Trn Dt,Vchr Nbr,Acct Cd,Dbt Amt,Crdt Amt
2024-03-13,1,1200,120.00,
2024-03-13,1,2200,,20.00
2024-03-13,1,4000,,100.00
2024-03-14,2,1000,,45.50
2024-03-14,2,6100,45.50,
2024-03-15,3,1200,,120.00
2024-03-15,3,1000,120.00,
2024-03-16,4,1000,,30.00
2024-03-16,4,6100,30.00,""",
    "a currency in the headings alone": """Beleg;Datum;Konto;Soll;Haben;Whg;Soll CHF;Haben CHF
1;13.03.2024;1200;132.00;;USD;120.00;
1;13.03.2024;2200;;22.00;USD;;20.00
1;13.03.2024;4000;;110.00;USD;;100.00
2;14.03.2024;6100;45.50;;CHF;45.50;
2;14.03.2024;1000;;45.50;CHF;;45.50
3;15.03.2024;1000;126.00;;EUR;120.00;
3;15.03.2024;1200;;126.00;EUR;;120.00
4;16.03.2024;6100;30.00;;CHF;30.00;
4;16.03.2024;1000;;30.00;CHF;;30.00""",
    "credits marked as in a textbook": """Date,Particulars,Amount
2024-03-13,1200 Dr.,120.00
,   To 2200,20.00
,   To 4000,100.00
2024-03-14,6100 Dr.,45.50
,   To 1000,45.50
2024-03-15,1000 Dr.,120.00
,   To 1200,120.00
2024-03-16,6100 Dr.,30.00
,   To 1000,30.00""",
}


def entries(dataset):
    found = {}
    for entry, account, cents in lines_of(dataset):
        found.setdefault(entry, []).append((account, cents))
    return sorted(map(sorted, found.values()))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout(layout, load):
    dataset = load(LAYOUTS[layout] + "\n")
    assert entries(dataset) == sorted(ENTRIES)
    assert sorted(dataset.graphs["date"].dt.day) == [13, 14, 15, 16]
    assert dataset.summary().get("Control totals", "all agree") == "all agree"


def test_a_workbook_indents_by_style(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Date", "Account", "Amount"])
    for day, lines in enumerate(ENTRIES, 13):
        for account, cents in sorted(lines, key=lambda line: -line[1]):
            workbook.active.append([f"2024-03-{day}", account, abs(cents) / 100])
            cell = workbook.active.cell(workbook.active.max_row, 2)
            cell.alignment = Alignment(indent=2 if cents < 0 else 0)
    workbook.save(tmp_path / "j.xlsx")
    assert entries(read(tmp_path / "j.xlsx")) == sorted(ENTRIES)


def test_a_payment_that_equals_the_bills_above_it_is_a_booking(load):
    rows = ["6100,2000,10.00,B1", "6200,2000,20.00,B2", "2000,1000,30.00,"] * 4
    text = "Date,Debit Account,Credit Account,Amount,Invoice No\n"
    text += "".join(f"2024-03-{day},{row}\n" for day, row in enumerate(rows, 13))
    assert len(load(text)) == 12


@pytest.mark.parametrize(
    ("heading", "bookings", "debits"),
    [
        ("Amount,VAT,Rate", ["100.00,20.00,20", "50.00,5.00,10"], "175.00"),
        ("Amount,VAT,Rate", ["120.00,20.00,20", "55.00,5.00,10"], "175.00"),
        ("Amount,VAT,Gross", ["100.00,20.00,120.00", "50.00,10.00,60.00"], "180.00"),
        ("Amount,VAT,Memo", ["100.00,19.00,a", "50.00,3.50,b"], "172.50"),
        ("Amount,VAT,Memo", ["119.00,19.00,a", "53.50,3.50,b"], "172.50"),
    ],
)
def test_arithmetic_tells_net_amounts_from_gross(heading, bookings, debits, load):
    text = f"Entry,Account,Contra Account,{heading}\n"
    text += "".join(f"{n},610{n},1000,{booking}\n" for n, booking in enumerate(bookings))
    assert load(text).summary()["Total debits"] == debits


def test_a_fifth_of_the_net_is_a_quarter_of_what_is_left(load):
    text = "Entry,Account,Contra Account,Amount,VAT\n1,61,10,100.00,20.00\n2,62,10,50.00,10.00\n"
    with pytest.raises(Question, match="may be net of 'VAT'"):
        load(text)


def test_the_tax_of_a_sale_is_credited(load):
    text = "Entry,Debit Account,Credit Account,Net,VAT,Rate\n"
    text += "1,Debtors,Sales,100.00,20.00,20\n2,Rent,Bank,50.00,5.00,10\n"
    assert entries(load(text)) == [
        [("(VAT)", -2000), ("Debtors", 12000), ("Sales", -10000)],
        [("(VAT)", 500), ("Bank", -5500), ("Rent", 5000)],
    ]


def test_unheaded_halves_that_all_balance(load):
    rows = [
        ("2000", "Rent", "T10", 1320, "Bank", "-"),
        ("2000", "Stationery", "T10", 348, "Cash", "-"),
        ("2111", "Debtors", "-", 4180, "Sales", "S10"),
        ("2000", "Bank", "-", 4180, "Debtors", "-"),
    ]
    text = "".join(
        f"{flag},2024-05-1{day},{debited},{tax},{amount},{credited},{other_tax},{amount}\n"
        for day, (flag, debited, tax, amount, credited, other_tax) in enumerate(rows)
    )
    assert [("Debtors", 418000), ("Sales", -418000)] in entries(load(text))


def test_a_voucher_number_joins_bookings_and_their_position_does_not(load):
    text = "Datum;Beleg;Pos;Sollkonto;Habenkonto;Betrag\n14.06.2024;1;1;1400;8400;880,00\n"
    text += "18.06.2024;2;1;3400;1600;410,00\n18.06.2024;2;2;4730;1000;22,00\n"
    assert load(text).graphs["id"].tolist() == ["1", "2"]
