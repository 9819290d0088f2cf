"""Reading alone, of a clean CSV and a generated SAF-T file: `python -m benchmarks.reading`."""

import random
import sys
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


def main() -> None:
    table = ledger_file(PAPER_SIZE)
    print(f"{table.name}: {median([once(*READ, table) for _ in range(7)])}")
    write_saft(saft := table.with_name("generated-saft.xml"))
    print(f"{saft.name}: {once(*READ, saft)}")
    saft.unlink()


if __name__ == "__main__":
    main()
