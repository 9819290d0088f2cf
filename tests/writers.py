"""A ledger written as accounting systems write it."""

import csv
import io
import random

import pandas as pd

from codetect_core.graphs.completeness import readable_lines

NUMBERS = {
    "plain": lambda n: f"{n:.2f}",
    "grouped": lambda n: f"{n:,.2f}",
    "comma": lambda n: f"{n:,.2f}".translate(str.maketrans(",.", ".,")),
    "spaces": lambda n: f"{n:,.2f}".translate(str.maketrans(",.", "\u202f,")) + " €",
    "swiss": lambda n: "CHF " + f"{n:,.2f}".replace(",", "'"),
    "brackets": lambda n: f"(${-n:,.2f})" if n < 0 else f"${n:,.2f}",
    "trailing": lambda n: f"{abs(n):.2f}" + ("-" if n < 0 else ""),
}
DATES = {
    "iso": "{0:%Y-%m-%d}".format,
    "stamp": "{0:%Y-%m-%d}T23:30:00-05:00".format,
    "compact": "{0:%Y%m%d}".format,
    "dmy": "{0:%d/%m/%Y}".format,
    "mdy": "{0.month}/{0.day}/{0:%y} 1:50:33 PM".format,
    "dots": "{0:%d.%m.%Y}".format,
    "name": "{0:%d-%b-%y}".format,
    "long": "{0:%A, %B} {0.day}, {0.year}".format,
    "serial": lambda day: str((day - pd.Timestamp("1899-12-30")).days),
}
SIDES = {
    "two": (["debit", "credit"], lambda n, w: [w(n), ""] if n >= 0 else ["", w(-n)]),
    "zeros": (["debit", "credit"], lambda n, w: [w(max(n, 0)), w(max(-n, 0))]),
    "negative": (["debit", "credit"], lambda n, w: [w(n), ""] if n >= 0 else ["-", w(n)]),
    "signed": (["amount"], lambda n, w: [w(n)]),
    "side": (["amount", "side"], lambda n, w: [w(abs(n)), "SH"[n < 0]]),
    "both": (["amount", "side"], lambda n, w: [w(n), ["Dr", "Cr"][n < 0]]),
    "suffix": (["amount"], lambda n, w: [w(abs(n)) + [" DR", " CR"][n < 0]]),
}
ROLES = ["entry", "date", "account", "debit", "credit", "amount", "side"]
HEADERS = [
    ["Journal No.", "Posting Date", "GL Account", "Debit (USD)", "Credit (USD)", "Amount", "D/C"],
    ["N° écriture", "Date", "N° de compte", "Débit", "Crédit", "Montant", "Sens"],
    ["Belegnummer", "Buchungsdatum", "Sachkonto", "Soll", "Haben", "Betrag", "S/H"],
    ["Asiento", "Fecha", "Cuenta", "Debe", "Haber", "Importe", "D/H"],
    ["Boekstuknummer", "Datum", "Grootboekrekening", "Debet", "Credit", "Bedrag", "D/C"],
]


def as_report(ledger, rng: random.Random):
    """Rows of text in a random convention, with the clutter of a printed report."""
    number, day = (rng.choice(list(ways.values())) for ways in (NUMBERS, DATES))
    roles, amounts = rng.choice(list(SIDES.values()))
    names = dict(zip(ROLES, rng.choice(HEADERS), strict=True))
    header = [names[role] for role in ["entry", "date", "account", *roles]]
    first_only, subtotals, titled = (rng.random() < 0.4 for _ in range(3))
    rows = [["Journal, all periods"], []] * titled + [header]
    for count, (entry, lines) in enumerate(ledger.groupby("entry_id"), 1):
        for i, line in enumerate(lines.itertuples()):
            head = ["", ""] if first_only and i else [entry, day(line.date)]
            rows.append([*head, line.account, *amounts(line.cents / 100, number)])
        if subtotals:
            rows.append(["", "", "Total", number(lines["cents"].abs().sum() / 200)])
        if titled and count % 15 == 0:
            rows += [[], header]
    return rows


def as_text(rows, separator=",", line_end="\n"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=line_end).writerows(rows)
    return out.getvalue()


def save(rows, file):
    """By the file's ending. pandas no longer writes XLS."""
    if file.suffix == ".xls":
        import xlwt

        book = xlwt.Workbook()
        sheet = book.add_sheet("Journal")
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell)
        book.save(file)
    elif file.suffix in (".xlsx", ".ods"):
        frame = pd.DataFrame(map(dict, map(enumerate, rows)))
        engine = "odf" if file.suffix == ".ods" else "openpyxl"
        frame.to_excel(file, header=False, index=False, engine=engine)
    else:
        file.write_text(as_text(rows), encoding="utf-8")
    return file


def lines_of(dataset):
    """Sorted (entry, account, cents) as read."""
    ids = readable_lines(dataset, dataset.lines)["id"]
    accounts = dataset.database.catalog["name"].take(dataset.lines["node"])
    return sorted(zip(ids, accounts, dataset.lines["amount"], strict=True))
