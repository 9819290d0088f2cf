"""Telling a client's file from an earlier output, by what it holds.

Any other file is neither, and an output may take its place.
"""

import hashlib
import re
import zipfile
import zlib
from codecs import BOM_UTF8
from collections.abc import Collection
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from codetect_core.base.errors import InputError
from codetect_core.intake.files.sources import Source
from codetect_core.intake.reading import GUESS, open_files
from codetect_core.intake.tables.guess import guess_columns, kind_of
from codetect_core.intake.tables.table import Table
from codetect_core.storage.bundle import MANIFEST

HEAD_BYTES = 1 << 16
# XML, gzip, PDF, and the container of .xls files and of workbooks with a password.
NEVER_WRITTEN = (b"<?xml", b"\x1f\x8b", b"%PDF", b"\xd0\xcf\x11\xe0")
# The headers of a ranking, rows set aside, an evaluation and a tie-out.
OWN_HEADER = re.compile(
    rb"rank,id,|file,row,reason|corruption,detector,|account,.*closing,.*difference"
)
WORKBOOK_TEXTS = "xl/sharedStrings.xml"
PROGRAM_CELL = re.compile(rb">CODEtect \d")  # every workpaper names the version that wrote it


def has_checksum(file: Path, known: Collection[tuple[int, str]]) -> bool:
    """Whether its size and SHA-256 are among those known. Most files need not be read."""
    size = file.stat().st_size
    if not size or all(size != known_size for known_size, _ in known):
        return False
    with file.open("rb") as stream:
        return (size, hashlib.file_digest(stream, "sha256").hexdigest()) in known


def is_foreign(file: Path) -> bool:
    """Whether it is a ledger, a workbook or other data that CODEtect did not write."""
    with file.open("rb") as stream:
        head = stream.read(HEAD_BYTES)
    if head.startswith(b"PK\x03\x04"):
        return not _is_own_archive(file)
    if head.startswith(b"PAR1"):
        return not _is_own_parquet(file)
    if OWN_HEADER.match(head.removeprefix(BOM_UTF8)):
        return False
    return head.removeprefix(BOM_UTF8).startswith(NEVER_WRITTEN) or _is_ledger(file.name, head)


def _is_own_archive(file: Path) -> bool:
    try:
        with zipfile.ZipFile(file) as archive:
            if MANIFEST in archive.namelist():
                return True
            with archive.open(WORKBOOK_TEXTS) as texts:
                return bool(PROGRAM_CELL.search(texts.read(16 * HEAD_BYTES)))
    except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, RuntimeError):
        return False


def _is_own_parquet(file: Path) -> bool:
    try:
        return pq.read_schema(file).names[:2] == ["rank", "id"]
    except pa.ArrowException:
        return False


def _is_ledger(name: str, head: bytes) -> bool:
    """By the importer's guess at the columns of its first rows."""
    if head.lstrip().lower().startswith((b"{", b"<!doctype html>\n<html lang=")):
        return False  # a model, a mapping or a report
    if len(head) == HEAD_BYTES:
        head = head[: head.rfind(b"\n") + 1]
        if head.startswith((b"\xff\xfe", b"\xfe\xff")):
            head += b"\0" * (len(head) % 2)  # UTF-16 has two bytes to a line end
    try:
        table = open_files([Source(name, head)]).content
        if not isinstance(table, Table) or kind_of(table, GUESS) != "ledger":
            return False
        roles = {role for role, names in guess_columns(table, GUESS).columns.items() if names}
    except InputError:
        return False
    return bool(roles & {"amount", "debit", "credit"})
