"""Excel and OpenDocument workbooks."""

import io
import re
from datetime import date
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from codetect_core.base import limits
from codetect_core.base.errors import InputError
from codetect_core.base.progress import Progress, tracked
from codetect_core.intake.files.grid import Grid, columns_of
from codetect_core.intake.files.ods_cells import ods_extents
from codetect_core.intake.files.sources import Source, open_zip
from codetect_core.intake.files.xlsx_cells import extent, lost_cells, sheet_parts

ROWS_PER_REPORT = 2000


def read_sheets(source: Source, progress: Progress) -> list[Grid]:
    lost = _inspect(source) if source.data.startswith(b"PK") else {}
    grids = []
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        for sheet in workbook.sheets_metadata:
            several = len(workbook.sheet_names) > 1
            name = f"{source.name} [{sheet.name}]" if several else source.name
            values = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            steps = tracked(values, "Reading the workbook", progress, ROWS_PER_REPORT)
            rows = [[v if type(v) is str else _text(v) for v in row] for row in steps]
            for row, column, text in lost.get(sheet.name, []):
                if row < len(rows) and column < len(rows[row]):
                    rows[row][column] = text
            hidden = sheet.visible != SheetVisibleEnum.Visible and bool(rows)
            notes = [f"{name} is a hidden sheet."] * hidden
            grids.append(Grid(name, columns_of(name, rows), notes=notes))
    except PasswordError as error:
        raise InputError(f"{source.name}: it needs a password. Save a copy without.") from error
    except CalamineError as error:
        raise InputError(f"{source.name}: it is damaged or not a workbook ({error}).") from error
    return grids


def _inspect(source: Source) -> dict[str, list[tuple[int, int, str]]]:
    """Check each sheet's size before it is built; find the cells that would be read as empty."""
    lost = {}
    with open_zip(source) as archive:
        for sheet, part in sheet_parts(archive).items():
            xml = archive.read(part)
            rows, columns = extent(xml)
            limits.check(f"{source.name} [{sheet}]", "cells", rows * columns, limits.SHEET_CELLS)
            lost[sheet] = lost_cells(xml)
        if "content.xml" in archive.namelist():
            for rows, columns in ods_extents(archive.read("content.xml")):
                limits.check(source.name, "cells", rows * columns, limits.SHEET_CELLS)
    return lost


def _text(value: Any) -> str:
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e18:
            return str(int(value))
        # A fourth decimal keeps 1.234 from passing for a thousand.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", repr(round(value, 8)))
    return value.isoformat() if isinstance(value, date) else str(value)
