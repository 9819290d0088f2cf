import zipfile

import openpyxl
import pytest

from codetect_core import InputError, read


def test_an_ods_sheet_of_repeated_cells_is_refused(tmp_path):
    cell = '<table:table-cell table:number-columns-repeated="1000" office:value-type="float"/>'
    row = f'<table:table-row table:number-rows-repeated="90000">{cell}</table:table-row>'
    with zipfile.ZipFile(tmp_path / "j.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f"<table:table>{row}</table:table>")
    with pytest.raises(InputError, match="90,000,000 cells; the limit"):
        read(tmp_path / "j.ods")


def test_spreadsheet_traps(tmp_path):
    for cell, value, message in [
        ("C2", "#DIV/0!", "row 2: '#DIV/0!'"),
        ("C2", "=2+3", r"row 2: '=2\+3'"),
        ("XFD1000000", 1, "cells; the limit"),
    ]:
        book = openpyxl.Workbook()
        for row in ["entry", "account", "amount"], [1, "A", 5], [1, "B", -5]:
            book.active.append(row)
        book.active[cell] = value
        book.save(tmp_path / "j.xlsx")
        with pytest.raises(InputError, match=message):
            read(tmp_path / "j.xlsx")
