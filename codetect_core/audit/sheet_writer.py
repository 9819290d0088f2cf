"""Worksheets ready to print. Every cell is written with its type, so no text becomes a formula."""

import re
import textwrap
from collections.abc import Collection
from datetime import datetime
from typing import Any

import pandas as pd
from xlsxwriter import Workbook

from codetect_core.results.csv_export import FORMULA_START, MONEY

Sections = dict[str, Collection[tuple[str, object]]]  # named values under each heading
SHEET_ROWS, CELL_UNITS = 1_048_575, 32_767
CUT = " [cut: too long for a cell]"
BLUE = "#0A63A8"
WIDEST = 26
PROSE = {"reason": 48, "notes": 36, "value": 70, "correcting_entry": 44, "rule": 40, "cause": 60}
PROSE |= {"note": 110, "fault": 80, "name": 40, "one_off": 44}
UNBROKEN = {"id", "in_group_with", "entry", "SHA-256"}
HEADINGS = {
    "match": "Clearing mark",
    "one_off": "Event",
    "like_it": "With the same accounts and shape",
    "reviewed_at": "Reviewed at (UTC)",
    "time": "Time (UTC)",
    "why_fewer": "Why fewer are tested than match",
    "in_group_with": "Concluded in a group with",
    "replaces": "Rewords change",
}


def within_cell(text: str) -> str:
    """Excel counts in UTF-16 units, of which an emoji takes two."""
    units = text.encode("utf-16-le", "replace")
    if len(units) <= 2 * CELL_UNITS:
        return text
    return units[: 2 * (CELL_UNITS - len(CUT))].decode("utf-16-le", "ignore") + CUT


class SheetWriter:
    def __init__(self, book: Workbook, heading: str, decimals: int) -> None:
        self.book, self.heading = book, heading
        # Some currencies have three decimals. A fourth is the residue of a conversion.
        self.money = "#,##0.000" if decimals == 3 else "#,##0.00"
        self._stripe = book.add_format({"bg_color": "#EEF3F8"})
        self._formats: dict[str, Any] = {}

    def _format(self, **style: Any) -> Any:
        key = repr(style)
        if key not in self._formats:
            self._formats[key] = self.book.add_format({"valign": "top", **style})
        return self._formats[key]

    def _cell(
        self, sheet: Any, row: int, column: int, value: Any, number: str = "", **style: Any
    ) -> None:
        if isinstance(value, str):
            # The prefix keeps it text even after someone edits the cell.
            style["quote_prefix"] = bool(re.match(FORMULA_START, value))
            style.setdefault("text_wrap", True)
            style |= {} if "align" in style else {"align": "left", "indent": 1}
            if value:
                sheet.write_string(row, column, within_cell(value), self._format(**style))
        elif isinstance(value, bool):
            sheet.write_boolean(row, column, value, self._format(**style))
        elif pd.isna(value):
            return
        elif isinstance(value, datetime):
            shown = "yyyy-mm-dd hh:mm" if value.hour or value.minute else "yyyy-mm-dd"
            sheet.write_datetime(row, column, value, self._format(num_format=shown, **style))
        else:
            shown = number or ("#,##0.00" if isinstance(value, float) else "#,##0")
            sheet.write_number(row, column, value, self._format(num_format=shown, **style))

    def _sheet(self, name: str) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.set_paper(9)  # A4
        sheet.set_margins(left=0.4, right=0.4)
        sheet.fit_to_pages(1, 0)
        # In a page's header, & starts a command.
        plain = re.sub(
            r"[&\x00-\x1f]", lambda own: "&&" if own[0] == "&" else " ", self.heading[:100]
        )
        sheet.set_header(f"&L{plain}&R&A")
        sheet.set_footer("&RPage &P of &N")
        return sheet

    def summary(self, sections: Sections) -> None:
        sheet, widths = self._sheet("Summary"), [34, 84]
        sheet.hide_gridlines(2)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        self._cell(sheet, 0, 0, self.heading, bold=True, font_size=15, text_wrap=False)
        row = 0
        for heading, facts in sections.items():
            if facts:
                row += 2
                self._cell(sheet, row, 0, heading, bold=True, font_color=BLUE)
            for name, value in facts:
                row += 1
                self._cell(sheet, row, 0, name)
                number = self.money if isinstance(value, float) else ""
                self._cell(sheet, row, 1, value, number, align="left")
                _fit_row(sheet, row, [name, value], widths)

    def table(self, name: str, table: pd.DataFrame, not_printed: list[str]) -> None:
        """On as many sheets as it needs, and on none if it is empty."""
        for part, start in enumerate(range(0, len(table), SHEET_ROWS)):
            sheet = self._sheet(f"{name} {part + 1}" if part else name)
            rows = table.iloc[start : start + SHEET_ROWS]
            self._fill(sheet, rows)
            printed = len(table.columns.difference(not_printed))
            sheet.print_area(0, 0, len(rows), printed - 1)

    def _fill(self, sheet: Any, table: pd.DataFrame) -> None:
        headings = [HEADINGS.get(own, own[0].upper() + own[1:].replace("_", " ")) for own in table]
        widths = []
        for column, (title, values) in enumerate(table.items()):
            self._cell(
                sheet, 0, column, headings[column], bold=True, bg_color=BLUE, font_color="white"
            )
            widths.append(_width(title, headings[column], values))
            sheet.set_column(column, column, widths[-1])
            number = self.money if title in MONEY or title.endswith("amount") else ""
            for row, value in enumerate(values.tolist(), 1):
                self._cell(sheet, row, column, value, number)
        for row, cells in enumerate([headings, *table.to_numpy().tolist()]):
            _fit_row(sheet, row, cells, widths)
        stripe = {"type": "formula", "criteria": "=MOD(ROW(),2)", "format": self._stripe}
        sheet.conditional_format(1, 0, len(table), len(table.columns) - 1, stripe)
        sheet.set_landscape()
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, len(table), len(table.columns) - 1)


def _width(title: str, heading: str, values: pd.Series) -> int:
    """In digits. Capitals are wider, and an id must not wrap."""
    room_for_heading = max(map(len, heading.split())) + 5
    if values.dtype.kind == "M":
        return 17 if (values.dropna() != values.dropna().dt.normalize()).any() else 12
    if values.dtype.kind in "iuf":
        return max(room_for_heading, len(f"{values.abs().max():,.2f}") + 2)
    longest = max(len(str(cell)) for cell in values.tolist())
    if title in UNBROKEN:
        return max(room_for_heading, min(90, round(1.15 * longest) + 3))
    return max(room_for_heading, min(PROSE.get(title, WIDEST), longest + 3))


def _fit_row(sheet: Any, row: int, cells: list[Any], widths: list[int]) -> None:
    """Not every spreadsheet program makes room for wrapped text by itself."""
    lines = [
        sum(len(textwrap.wrap(line, width - 2)) or 1 for line in cell[:3000].split("\n"))
        for cell, width in zip(cells, widths, strict=True)
        if isinstance(cell, str) and (len(cell) > width - 2 or "\n" in cell)
    ]
    if max(lines, default=1) > 1:
        sheet.set_row(row, min(400, 15 * max(lines) + 3))
