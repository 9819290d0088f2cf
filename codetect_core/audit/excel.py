"""The Excel workpaper. Every cell is written with its type, so no text can become a formula."""

import io
import re
from datetime import datetime
from typing import Any

import pandas as pd
from xlsxwriter import Workbook

from codetect_core.audit.workpaper import Workpaper
from codetect_core.base.arrays import rows_of
from codetect_core.graphs.completeness import readable_lines
from codetect_core.results.csv_export import FORMULA_START, MONEY

SHEET_ROWS, CELL_LETTERS = 1_048_575, 32_767
ENTRY_COLUMNS = [
    *("rank", "id", "date", "amount", "description", "concern", "reason", "at_stake", "case"),
    *("status", "notes", "reviewer"),
    *("reviewed_at", "selected_by", "flags", "priority", "surprise", "code_length", "like_it"),
]


def to_excel(paper: Workpaper) -> bytes:
    analysis, dataset = paper.analysis, paper.analysis.dataset
    intake, entries, words = dataset.intake, paper.entries, dataset.words
    lines = dataset.lines.take(rows_of(dataset.line_start, entries.index.to_numpy())[0])
    unused = [] if dataset.is_ledger else ["amount", "description", "flags"]
    tables = {
        "Files": pd.DataFrame(intake.files, columns=["file", "bytes", "SHA-256"]),
        f"Selected {words.graphs}": entries.filter(ENTRY_COLUMNS).drop(columns=unused),
        "Lines": readable_lines(dataset, lines),
        "Listed apart": paper.apart(),
        "Review log": paper.log(),
        "Account types": intake.accounts,
        "Motifs": analysis.motifs.drop(columns=["labels", "edges"]),
        "Rows set aside": intake.set_aside,
    }
    out = io.BytesIO()
    with Workbook(out, {"in_memory": True}) as book:
        writer = _Writer(book, dataset.decimals)
        writer.summary(paper)
        for name, table in tables.items():
            for part, start in enumerate(range(0, len(table), SHEET_ROWS)):
                writer.table(f"{name} {part + 1}" if part else name, table[start:][:SHEET_ROWS])
    return out.getvalue()


class _Writer:
    def __init__(self, book: Workbook, decimals: int) -> None:
        self.book, self.money = book, "#,##0.00" + "#" * max(0, decimals - 2)
        self._formats: dict[str, Any] = {}

    def _format(self, **style: Any) -> Any:
        key = repr(style)
        if key not in self._formats:
            self._formats[key] = self.book.add_format({"valign": "top", **style})
        return self._formats[key]

    def cell(
        self, sheet: Any, row: int, column: int, value: Any, number: str = "", **style: Any
    ) -> None:
        if isinstance(value, str):
            if len(value) > CELL_LETTERS:
                value = value[: CELL_LETTERS - 50] + " [cut: too long for a cell]"
            # The prefix keeps it text even after someone edits the cell.
            style |= {"quote_prefix": bool(re.match(FORMULA_START, value)), "text_wrap": True}
            style |= {} if "align" in style else {"align": "left", "indent": 1}
            if value:
                sheet.write_string(row, column, value, self._format(**style))
        elif isinstance(value, bool):
            sheet.write_boolean(row, column, value, self._format(**style))
        elif pd.isna(value):
            return
        elif isinstance(value, datetime):
            shown = "yyyy-mm-dd hh:mm" if value.hour or value.minute else "yyyy-mm-dd"
            sheet.write_datetime(row, column, value, self._format(num_format=shown, **style))
        else:
            shown = number or ("0.0000" if isinstance(value, float) else "#,##0")
            sheet.write_number(row, column, value, self._format(num_format=shown, **style))

    def _sheet(self, name: str) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def summary(self, paper: Workpaper) -> None:
        dataset, sheet = paper.analysis.dataset, self._sheet("Summary")
        mapping = dataset.intake.mapping
        columns = {role: " + ".join(names) for role, names in mapping.columns.items() if names}
        sections: dict[str, list[tuple[str, Any]]] = {
            "Population and control totals": [(k, _typed(v)) for k, v in dataset.summary().items()],
            "Totals that the files state": [
                ("Control total", str(own)) for own in dataset.intake.controls
            ],
            "Selection and review": list(paper.selection().items()),
            "Method and settings": list(paper.method().items()),
            "Indicators (not part of any score)": list(paper.indicators().items()),
            "Reading the files": [("Note", note) for note in dataset.intake.notes]
            + [(f"Column for {role}", name) for role, name in columns.items()],
        }
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, 36)
        sheet.set_column(1, 1, 110)
        self.cell(sheet, 0, 0, "Workpaper", bold=True, font_size=15)
        self.cell(sheet, 0, 1, paper.name, bold=True, font_size=15)
        row = 0
        for heading, facts in ((h, own) for h, own in sections.items() if own):
            row += 2
            self.cell(sheet, row, 0, heading, bold=True, font_color="#0A63A8")
            for name, value in facts:
                row += 1
                self.cell(sheet, row, 0, name)
                _fit_row(sheet, row, [name, value], [36, 110])
                number = self.money if isinstance(value, float) else ""
                self.cell(sheet, row, 1, value, number, align="left")

    def table(self, name: str, table: pd.DataFrame) -> None:
        sheet, widths = self._sheet(name), []
        for column, (title, values) in enumerate(table.items()):
            heading = title[0].upper() + title[1:].replace("_", " ")
            heading += " (UTC)" * (title in ("time", "reviewed_at"))
            self.cell(sheet, 0, column, heading, bold=True, bg_color="#0A63A8", font_color="white")
            cells = values.tolist()
            longest = (
                max(len(str(cell)) for cell in cells[:500])
                if values.dtype.kind in "OM"
                else 13 * (title in MONEY)
            )
            widths.append(min(72 if title == "SHA-256" else 48, max(longest, len(heading) + 2) + 4))
            sheet.set_column(column, column, widths[-1])
            for row, value in enumerate(cells, 1):
                self.cell(sheet, row, column, value, self.money if title in MONEY else "")
        for row, cells in enumerate(table.to_numpy().tolist(), 1):
            _fit_row(sheet, row, cells, widths)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, len(table), len(table.columns) - 1)


def _fit_row(sheet: Any, row: int, cells: list[Any], widths: list[int]) -> None:
    """Not every spreadsheet program makes room for wrapped text by itself."""
    lines = [
        sum(1 + len(line) // width for line in cell.split("\n"))
        for cell, width in zip(cells, widths, strict=True)
        if isinstance(cell, str)
    ]
    if max(lines, default=1) > 1:
        sheet.set_row(row, min(400, 15 * max(lines) + 3))


def _typed(text: str) -> str | int | float:
    if not re.fullmatch(r"[\d,]+(\.\d+)?", text):
        return text
    return (float if "." in text else int)(text.replace(",", ""))
