"""What calamine does not tell about an XLSX sheet: its extent, and cells without a value."""

import re
from html import unescape
from zipfile import ZipFile

ERROR_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>(?:<f.{0,2000}?)?<v>([^<]*)')
UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?![^>]*t="str")[^>]*><f[^>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>'
)


def sheet_parts(archive: ZipFile) -> dict[str, str]:
    """Each sheet's name and the archive member that holds it."""
    members = set(archive.namelist())
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= members:
        return {}
    links = _elements(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    parts = {
        sheet.get("name", ""): "xl/" + targets.get(sheet.get("id"), "").removeprefix("/xl/")
        for sheet in _elements(archive.read("xl/workbook.xml"), "sheet")
    }
    return {name: part for name, part in parts.items() if part in members}


def _elements(xml: bytes, tag: str) -> list[dict[str, str]]:
    found = re.findall(rf"<(?:\w+:)?{tag}\s[^>]*>", xml.decode(errors="replace"))
    return [{k: unescape(v) for k, v in re.findall(r'(\w+)="([^"]*)"', e)} for e in found]


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**i for i, letter in enumerate(reversed(letters)))


def extent(xml: bytes) -> tuple[int, int]:
    """Rows and columns up to the last value. The declared dimension is often wrong."""
    last_value = max(xml.rfind(b"</v>"), xml.rfind(b"</is>"), 0)
    row = re.findall(rb' r="[A-Z]+(\d+)"', xml[max(0, last_value - 50_000) : last_value])
    wide = set(re.findall(rb' r="([A-Z]{2,3})\d+"[^>/]*>', xml))
    return int(row[-1]) if row else 0, max(map(_column_number, wide), default=26)


def lost_cells(xml: bytes) -> list[tuple[int, int, str]]:
    """Errors and formulas never calculated. Read as empty, they would pass for zero."""
    cells = ERROR_CELL.findall(xml) if b't="e"' in xml else []
    if b"</f>" in xml:
        cells += [(column, row, b"=" + text) for column, row, text in UNCALCULATED.findall(xml)]
    return [
        (int(row) - 1, _column_number(column) - 1, unescape(text.decode(errors="replace")))
        for column, row, text in cells
    ]
