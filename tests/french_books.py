"""A French trader's generated books on the standard chart, with parties, references and marks."""

import random

import pandas as pd

from codetect_core import read
from codetect_core.mdl.cover import Settings
from codetect_core.results.priorities import audit

TITLES = {
    "101000": "Capital",
    "164000": "Emprunts",
    "215400": "Matériel industriel",
    "401000": "Fournisseurs",
    "411000": "Clients",
    "425000": "Personnel, avances",
    "467000": "Autres débiteurs",
    "471000": "Compte d'attente",
    "512000": "Banque",
    "606100": "Énergie",
    "607000": "Achats de marchandises",
    "615000": "Entretien",
    "625100": "Voyages",
    "627000": "Services bancaires",
    "707000": "Ventes de marchandises",
}
BANK, SUPPLIERS, CUSTOMERS = "512000", "401000", "411000"
PURCHASES = {
    "Aulne SA": ("Facture électricité", "606100"),
    "Bouleau SARL": ("Facture marchandises", "607000"),
    "Cèdre SAS": ("Facture nettoyage", "615000"),
    "Dahlia Tours": ("Facture billets", "625100"),
}
COLUMNS = ["entry_id", "date", "journal", "description", "account", "amount"]
COLUMNS += ["party", "reference", "match"]


class Books:
    def __init__(self):
        self.rows = []

    def post(self, name, day, journal, text, lines, party="", reference="", mark=""):
        """Only the lines of suppliers and customers have the party and the mark."""
        for account, amount in lines:
            theirs = (party, reference, mark)
            if account not in (SUPPLIERS, CUSTOMERS):
                theirs = ("", reference, "")
            self.rows.append((name, str(day)[:10], journal, text, account, amount, *theirs))

    def bill(self, name, day, party, amount, mark="", account=None, reference=None):
        text, usual = PURCHASES[party]
        lines = [(account or usual, amount), (SUPPLIERS, -amount)]
        self.post(name, day, "AC", text, lines, party, reference or f"F-{name}", mark)

    def pay(self, name, day, party, amount, mark="", via=()):
        lines = [(SUPPLIERS, amount), (BANK, -amount)]
        lines += [(account, sign * amount) for account in via for sign in (1, -1)]
        self.post(name, day, "BQ", "Règlement fournisseur", lines, party, f"V-{name}", mark)


def _ordinary(books, rng):
    for week, day in enumerate(pd.date_range("2024-01-08", periods=40, freq="7D")):
        due = day + pd.Timedelta(days=20)
        for i, party in enumerate(PURCHASES):
            amount, name = round(rng.uniform(300, 900), 2), f"{week:02}{i}"
            mark = f"L{name}" if week % 2 else ""  # the others are matched by party and amount
            books.bill(f"A{name}", day, party, amount, mark)
            books.pay(f"R{name}", due, party, amount, mark)
        amount, party = round(rng.uniform(2000, 4000), 2), f"Client {'XYZ'[week % 3]}"
        theirs = party, f"C-{week}", f"M{week}"
        sale = [(CUSTOMERS, amount), ("707000", -amount)]
        books.post(f"V{week:02}", day, "VE", "Vente", sale, *theirs)
        receipt = [(BANK, amount), (CUSTOMERS, -amount)]
        books.post(f"E{week:02}", due, "BQ", "Encaissement", receipt, *theirs)


def _matters(books):
    opening = "2024-01-01", "AN", "A nouveau"
    books.post("OPEN1", *opening, [(BANK, 20_000), ("101000", -20_000)])
    books.post("OPEN2", *opening, [("215400", 30_000), ("101000", -30_000)])
    books.post("LOAN", "2024-03-05", "BQ", "Prêt", [(BANK, 156_000), ("164000", -156_000)])
    books.post("MACHINE", "2024-03-12", "BQ", "Presse", [("215400", 98_000), (BANK, -98_000)])

    books.bill("BILL", "2024-05-02", "Cèdre SAS", 812.34)
    books.pay("PAID", "2024-05-16", "Cèdre SAS", 812.34)
    books.pay("TWICE", "2024-05-30", "Cèdre SAS", 812.34)
    books.bill("OWED1", "2024-06-04", "Aulne SA", 418.66)
    books.pay("OVER1", "2024-06-25", "Aulne SA", 481.66)
    books.bill("OWED2", "2024-06-05", "Dahlia Tours", 357.10)
    books.pay("OVER2", "2024-06-26", "Dahlia Tours", 537.10)

    books.bill("WRONG", "2024-07-02", "Aulne SA", 655.55, account="625100")
    books.pay("WRONG-PAID", "2024-07-23", "Aulne SA", 655.55)
    moved = [("606100", 655.55), ("625100", -655.55)]
    books.post("FIX", "2024-07-19", "OD", "Correction imputation", moved)
    books.bill("FIRST", "2024-08-06", "Bouleau SARL", 777.13, reference="F-9041")
    books.bill("COPY", "2024-08-08", "Bouleau SARL", 777.13, reference="F-9041")

    books.bill("OWED3", "2024-09-03", "Bouleau SARL", 701.01)
    books.pay("DETOUR", "2024-09-24", "Bouleau SARL", 701.01, via=["425000", "467000"])
    lost = [("471000", 9000), ("627000", 15), ("215400", -9000), (BANK, -15)]
    books.post("LOST", "2024-10-08", "OD", "Divers", lost)


def lines():
    books = Books()
    _ordinary(books, random.Random(0))
    _matters(books)
    frame = pd.DataFrame(books.rows, columns=COLUMNS)
    return frame.assign(account_name=frame["account"].map(TITLES))


def audited():
    return audit(read(lines()), Settings())
