"""Excel and OpenDocument workbooks."""

import io
from datetime import date
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from codetect_core.base import limits
from codetect_core.base.errors import InputError
from codetect_core.base.progress import Progress, tracked
from codetect_core.intake.files.grid import Grid, columns_of, grid_of, number_text
from codetect_core.intake.files.ods_cells import ods_extents
from codetect_core.intake.files.sources import Source, open_zip
from codetect_core.intake.files.xlsx_cells import (
    extent,
    lost_cells,
    sheet_parts,
    without_impossible_dates,
)

ROWS_PER_REPORT = 2000
ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # a part's name in the file's directory
NEEDS_PASSWORD = "it needs a password. Open it in Excel, and save a copy without one."


def read_sheets(source: Source, progress: Progress) -> list[Grid]:
    is_zipped = source.data.startswith(b"PK")
    if not is_zipped and ENCRYPTED in source.data:
        raise InputError(f"{source.name}: {NEEDS_PASSWORD}")
    lost = _inspect(source) if is_zipped else {}
    try:
        sheets = _values(source)
    except InputError:
        if not lost:
            raise
        # Calamine gives up on a whole sheet over one date or duration that cannot exist.
        with open_zip(source) as archive:
            sheets = _values(source._replace(data=without_impossible_dates(archive)))
    grids = []
    for title, is_hidden, values in sheets:
        name = f"{source.name} [{title}]" if len(sheets) > 1 else source.name
        steps = tracked(values, "Reading the workbook", progress, ROWS_PER_REPORT)
        rows = [[v if type(v) is str else _text(v) for v in row] for row in steps]
        values.clear()
        for row, column, text in lost.get(title, []):
            if 0 <= row < len(rows) and column < len(rows[row]):
                rows[row][column] = text
        grids.append(grid_of(name, columns_of(name, rows)))
        if is_hidden and rows:
            grids[-1].notes.append(f"{name} is a hidden sheet.")
    return grids


def _values(source: Source) -> list[tuple[str, bool, list[list[Any]]]]:
    """Each sheet's name, whether it is hidden, and its cells."""
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        return [
            (
                sheet.name,
                sheet.visible != SheetVisibleEnum.Visible,
                workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False),
            )
            for sheet in workbook.sheets_metadata
        ]
    except PasswordError as error:
        raise InputError(f"{source.name}: {NEEDS_PASSWORD}") from error
    except BaseException as error:
        is_panic = type(error).__name__ == "PanicException"  # which cannot be imported
        if not is_panic and not isinstance(
            error, CalamineError | ArithmeticError | ValueError | OSError
        ):
            raise
        raise InputError(f"{source.name}: it is damaged or not a workbook ({error}).") from error


def _inspect(source: Source) -> dict[str, list[tuple[int, int, str]]]:
    """Check each sheet's size before it is built; find the cells that would be read as empty."""
    lost = {}
    with open_zip(source) as archive:
        for sheet, part in sheet_parts(archive).items():
            xml = archive.read(part)
            rows, columns = extent(xml)
            limits.check(f"{source.name} [{sheet}]", "cells", rows * columns, limits.SHEET_CELLS)
            lost[sheet] = lost_cells(source.name, xml)
        if "content.xml" in archive.namelist():
            for rows, columns in ods_extents(archive.read("content.xml")):
                limits.check(source.name, "cells", rows * columns, limits.SHEET_CELLS)
    return lost


def _text(value: Any) -> str:
    if isinstance(value, float):
        return number_text(value)
    return value.isoformat() if isinstance(value, date) else str(value)
