"""Turns the generated books and e-mail into CSV files."""

import csv
import gzip
import io
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from .books import generate_books
from .documents import party_of, reference_of
from .innocent import oddity_of
from .ledger import Entry
from .mail import EPISODES, generate_mail
from .milestones import EVENTS

Row = Sequence[object]

BOOKS_HEADER = (
    "entry_id,date,entered,account,account_name,account_type,description,user,journal,debit,credit,"
    "party,reference"
)
MAIL_HEADER = "graph_id,date,source,target,source_label,target_label,multiplicity"


def render_all() -> dict[str, str]:
    """The text of every generated file, by file name."""
    entries = generate_books()
    answers = [
        (entry_id, entry.answer.scheme, entry.answer.explanation)
        for entry_id, entry in entries.items()
        if entry.answer
    ]
    innocent = [
        (entry_id, *oddity) for entry_id, entry in entries.items() if (oddity := oddity_of(entry))
    ]
    return {
        "books.csv.gz": _csv(BOOKS_HEADER, _journal_rows(entries)),
        "books_answers.csv": _csv("entry_id,scheme,explanation", answers),
        "books_innocent.csv": _csv("entry_id,oddity,explanation", innocent),
        "books_events.csv": _csv("date,event", EVENTS),
        "email.csv.gz": _csv(MAIL_HEADER, _mail_rows()),
        "email_answers.csv": _csv("graph_id,scheme,explanation", _mail_answers()),
        "email_events.csv": _csv("date,event", [(e.start, e.event) for e in EPISODES]),
    }


def write(path: Path, text: str) -> None:
    if path.suffix != ".gz":
        path.write_bytes(text.encode())
        return
    # With no name and no time in the header, equal text gives equal bytes.
    with path.open("wb") as file, gzip.GzipFile("", "wb", fileobj=file, mtime=0) as archive:
        archive.write(text.encode())


def _journal_rows(entries: dict[str, Entry]) -> Iterator[Row]:
    for entry_id, entry in entries.items():
        for line in entry.lines:
            account, cents, reference = line.account, line.cents, line.reference
            amount = f"{abs(cents) // 100}.{abs(cents) % 100:02d}"
            yield (
                entry_id,
                entry.day,
                entry.entered,
                account.number,
                account.title,
                account.account_type,
                f"{entry.description}, {reference}" if reference else entry.description,
                entry.desk.user,
                entry.desk.journal,
                amount if cents > 0 else "",
                amount if cents < 0 else "",
                party_of(entry, line),
                reference_of(entry, line),
            )


def _mail_rows() -> Iterator[Row]:
    for day, messages in generate_mail().items():
        for (source, target), count in sorted(messages.items()):
            yield day, day, source.name, target.name, source.department, target.department, count


def _mail_answers() -> Iterator[Row]:
    for episode in EPISODES:
        for day in episode.days:
            yield day, episode.event, episode.explanation


def _csv(header: str, rows: Iterable[Row]) -> str:
    text = io.StringIO()
    text.write(header + "\n")
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
