"""Reading alone, of CSV, SAF-T and workbooks with stray cells: `python -m benchmarks.reading`."""

import random
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from benchmarks.ledgers import PAPER_SIZE, ledger_file
from benchmarks.measure import median, once

READ = [sys.executable, "-c", "import sys, codetect_core; codetect_core.read(sys.argv[1])"]
LINE = (
    "<Line><RecordID>1</RecordID><AccountID>{}</AccountID><ValueDate>2024-01-16</ValueDate>"
    "<Description>Generated line {}</Description>"
    "<{side}Amount><Amount>{:.2f}</Amount></{side}Amount></Line>\n"
)


def write_saft(file: Path, size: int = 500_000_000) -> None:
    rng, number = random.Random(0), 0
    with file.open("w", encoding="utf-8") as out:
        out.write('<AuditFile xmlns="urn:generated"><GeneralLedgerEntries><Journal>')
        while out.tell() < size:
            number, amount = number + 1, rng.uniform(1, 9000)
            lines = [
                LINE.format(rng.randrange(1000, 1300), number, amount, side=side)
                for side in ("Debit", "Credit")
            ]
            out.write(
                f"<Transaction><TransactionID>{number}</TransactionID><Period>1</Period>"
                f"<TransactionDate>2024-01-16</TransactionDate>{''.join(lines)}</Transaction>\n"
            )
        out.write("</Journal></GeneralLedgerEntries></AuditFile>")


def write_workbook(file: str, n_lines: int, n_sheets: int, strays: list[str]) -> None:
    book = import_module("openpyxl").Workbook()
    book.remove(book.active)
    for number in range(n_sheets):
        sheet = book.create_sheet()
        sheet.append(["Entry", "Date", "Account", "Description", "Amount"])
        for line in range(n_lines):
            entry, sign = number * n_lines + line // 2, (-1) ** line
            sheet.append([entry, "2024-01-16", 1000 + line % 30, "Line", sign * (entry + 0.5)])
        for cell in strays:
            sheet[cell] = "x"
    book.save(file)


def measure_strays() -> None:
    """The aim is at most twice the clean file's time, and 1.5 times its memory."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "book.xlsx"
        for n_lines, n_sheets in (200, 1), (200, 6), (50_000, 1):
            for strays in [], ["AY1048576"], ["XFD1"], ["C90000", "XFD7", "XFD1048576"]:
                # Written elsewhere, since a child's peak memory starts from its parent's.
                call = f"write_workbook{str(file), n_lines, n_sheets, strays}"
                once(sys.executable, "-c", f"from benchmarks.reading import *; {call}")
                print(f"{n_sheets} x {n_lines:,} lines, strays {strays}: {once(*READ, file)}")


def main() -> None:
    measure_strays()
    table = ledger_file(PAPER_SIZE)
    print(f"{table.name}: {median([once(*READ, table) for _ in range(7)])}")
    write_saft(saft := table.with_name("generated-saft.xml"))
    print(f"{saft.name}: {once(*READ, saft)}")
    saft.unlink()


if __name__ == "__main__":
    main()
