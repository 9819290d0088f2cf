import io
import re
import zipfile
from datetime import datetime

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
    ]:
        book = openpyxl.Workbook()
        for row in ["entry", "account", "amount"], [1, "A", 5], [1, "B", -5]:
            book.active.append(row)
        book.active[cell] = value
        book.save(tmp_path / "j.xlsx")
        with pytest.raises(InputError, match=message):
            read(tmp_path / "j.xlsx")


def workbook(file, change, value=5):
    """A small ledger, whose sheet's XML is then changed."""
    book = openpyxl.Workbook()
    for row in ["entry", "account", "amount", "date"], [1, "A", value], [1, "B", -5]:
        book.active.append([*row, datetime(2024, 1, 13)][:4])
    book.save(plain := io.BytesIO())
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(
                name, change(old.read(name).decode()) if "sheet1" in name else old.read(name)
            )
    return file


@pytest.mark.parametrize("error", ["#DIV/0!", "#SPILL!"])
@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(r"<(/?)(?=[a-z])", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
        lambda xml: re.sub(r' r="\w+"', "", xml),
    ],
)
def test_an_error_value_is_found_however_the_sheet_is_written(change, error, tmp_path):
    file = workbook(tmp_path / "j.xlsx", lambda xml: change(xml.replace("#N/A", error)), "#N/A")
    with pytest.raises(InputError, match=f"row 2: '{error}'"):
        read(file)


def test_an_impossible_date_stops_nothing(tmp_path):
    dataset = read(workbook(tmp_path / "j.xlsx", lambda xml: xml.replace("45304", "-1e20", 1)))
    assert (len(dataset.lines), dataset.summary()["Period"]) == (2, "2024-01-13 to 2024-01-13")


def test_passwords_and_deflate64_are_named(tmp_path, load):
    with pytest.raises(InputError, match="needs a password"):
        load(b"\xd0\xcf\x11\xe0" + bytes(500) + "EncryptedPackage".encode("utf-16-le"))
    with zipfile.ZipFile(tmp_path / "j.zip", "w") as archive:
        archive.writestr("j.csv", "entry")
        archive.infolist()[0].compress_type = 9
    with pytest.raises(InputError, match=r"Deflate64.*Unpack it"):
        read(tmp_path / "j.zip")


@pytest.mark.parametrize(
    ("strays", "rows"),
    [(["AY1048576"], [1048576]), (["XFD1"], []), (["C9000", "XFD3", "XFD70000"], [9000, 70000])],
)
def test_stray_cells_change_no_entry(strays, rows, tmp_path):
    book = openpyxl.Workbook()
    for row in ["entry", "account", "amount"], [1, "A", 5], [1, "B", -5]:
        book.active.append(row)
    for row, account, amount in (500, "A", 7), (501, "B", -7):
        book.active[f"A{row}"], book.active[f"B{row}"], book.active[f"C{row}"] = 2, account, amount
    for cell in strays:
        book.active[cell] = 3
    book.save(tmp_path / "j.xlsx")
    dataset = read(tmp_path / "j.xlsx")
    assert dataset.lines["amount"].tolist() == [k * 10**dataset.decimals for k in (5, -5, 7, -7)]
    assert dataset.lines["row"].tolist() == [2, 3, 500, 501]
    assert dataset.intake.set_aside["row"].tolist() == rows
    assert "far to the right" in str(dataset)


def test_a_stray_cell_in_an_ods_sheet(tmp_path):
    def row(*cells):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        return f"<table:table-row>{''.join(map(cell.format, cells))}</table:table-row>"

    gap = row().replace("row>", 'row table:number-rows-repeated="1048572"><table:table-cell/>', 1)
    blanks = '<table:table-cell table:number-columns-repeated="16383"/>'
    far = row("x").replace("row>", f"row>{blanks}", 1)
    rows = row("entry", "account", "amount") + row(1, "A", 5) + row(1, "B", -5) + gap + far
    with zipfile.ZipFile(tmp_path / "j.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="a">{rows}</table:table>')
    dataset = read(tmp_path / "j.ods")
    assert (len(dataset.lines), dataset.intake.set_aside["row"].tolist()) == (2, [1048576])
