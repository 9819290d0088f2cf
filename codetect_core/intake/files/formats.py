"""Tell what a file is from its first bytes, and read or refuse it."""

import re

from codetect_core.base.errors import InputError
from codetect_core.base.progress import Progress, silent
from codetect_core.intake.files.columnar import read_parquet
from codetect_core.intake.files.delimited import read_delimited
from codetect_core.intake.files.grid import Grid
from codetect_core.intake.files.sources import Source

NEEDED = (
    "CODEtect needs the journal as a table (CSV, Excel or Parquet) with one row per line: entry, "
    "account, and debit and credit."
)
REFUSED = {
    rb"%PDF": "a PDF",
    rb"(?i)<\?xml.*<(\w+:)?(auditfile|xbrl)": "an XML audit file (SAF-T, XAF or XBRL)",
    rb"(?i)<(!doctype html|html|table)": "a web page (Excel can save it as a workbook)",
    rb"<\?xml|<\w+ xmlns": "an XML file",
    rb'\[?\s*\{\s*"': "a JSON file",
    rb"OFXHEADER|!Type:|:20:|\{1:F01": "a bank statement, which shows one side of each entry",
    rb"\x89PNG|\xff\xd8\xff|GIF8": "a picture",
    rb"7z\xbc\xaf|Rar!|BZh\d1AY|\xfd7zXZ": "an archive other than zip or gzip",
    rb"SQLite format": "a database",
}


def read_grids(source: Source, encoding: str = "", progress: Progress = silent) -> list[Grid]:
    name, data, _ = source
    start = data[:4000].removeprefix(b"\xef\xbb\xbf").lstrip()
    if not start and not data.removeprefix(b"\xef\xbb\xbf").strip():
        raise InputError(f"{name}: the file is empty.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from codetect_core.intake.files.sheets import read_sheets  # slow to import

        return read_sheets(source, progress)
    if data.startswith(b"PAR1"):
        return [read_parquet(name, data)]
    for mark, kind in REFUSED.items():
        if re.match(mark, start.removeprefix(b"\xff\xfe").replace(b"\0", b""), re.DOTALL):
            raise InputError(f"{name}: this seems to be {kind}. {NEEDED}")
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x19]", start))
    if controls > len(start) / 25 and not data.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise InputError(f"{name}: this is not a text file or a workbook. {NEEDED}")
    return [read_delimited(name, data, encoding)]
