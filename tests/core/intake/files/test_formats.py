"""The formats that are no plain table. tests/cases has a sound file of each."""

import random

import pytest

from benchmarks.fuzz import mutated, seeds
from codetect_core import InputError
from tests.conftest import ROOT
from tests.samples import ids, types
from tests.writers import lines_of


def case(name):
    return (ROOT / "tests" / "cases" / name).read_bytes()


SAFT, XAF, SIE = map(case, ["saft_financial.xml", "auditfile_32.xaf", "sie4.se"])


@pytest.mark.parametrize("seed", range(60))
def test_damage_gives_a_reading_or_a_message(seed, load):
    rng = random.Random(seed)
    try:
        assert len(load(mutated(rng.choice(seeds()), rng)))
    except InputError as error:
        assert "f0.csv" in str(error)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b'<!DOCTYPE a [<!ENTITY b "c">]><AuditFile>&b;</AuditFile>', "document type"),
        (b"<AuditFile><Header/></AuditFile>", "holds no journal entries"),
        (b"<auditfile>" + b"<a>" * 200, "levels of XML"),
        (SAFT[:-200], "cut short"),
        (SIE.rstrip()[:-1], "no closing brace"),
        (XAF.replace(b"<amntTp>D", b"<amntTp>X"), "transaction 240001: amntTp is 'X'"),
        (SAFT.replace(b">8000.00</Amount", b">eight</Amount"), "row 2: 'eight'"),
        (
            case("quickbooks.iif")
            .replace(b"ENDTRNS\r\nTRNS", b"TRNS")
            .replace(b"\nENDTRNS\nTRNS", b"\nTRNS"),
            "expected TRNS",
        ),
    ],
    ids=range(8),
)
def test_refusals(data, message, load):
    with pytest.raises(InputError, match=message):
        load(data)


def test_stated_totals_are_compared(load):
    dataset = load(XAF.replace(b"<linesCount>7", b"<linesCount>9"))
    assert "lines: stated 9; read 7; DIFFERS" in str(dataset)
    assert dataset.summary()["Control totals"] == "1 of 3 DIFFER"


def test_numbers_that_start_again_in_each_journal(load):
    assert ids(load(XAF.replace(b"<nr>240002", b"<nr>240001"))) == [
        "BNK/240001",
        "BNK/240003",
        "VRK/240001",
    ]


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_a_file_saved_again_keeps_its_old_declaration(encoding, load):
    dataset = load(SAFT.decode().encode(encoding))
    assert "Utgående merverdiavgift" in dataset.intake.accounts["name"].tolist()


def test_portuguese_saft(load):
    line = "<{0}Line><AccountID>{1}</AccountID><{0}Amount>5.00</{0}Amount></{0}Line>"
    lines = line.format("Debit", 12) + line.format("Credit", 71)
    text = (
        "<AuditFile><GeneralLedgerEntries><Journal><Transaction><TransactionID>T</TransactionID>"
        f"<Lines>{lines}</Lines></Transaction></Journal></GeneralLedgerEntries></AuditFile>"
    )
    assert lines_of(load(text)) == [("T", "12", 500), ("T", "71", -500)]


def test_sie_fields_and_types(load):
    text = (
        '#FLAGGA 0\n#KONTO 9 "A \\"b\\""\n#KTYP 9 K\n#VER "" "" 20240113\n{\n'
        '#TRANS 9 {1 "x } y"} 5.00 "" "6"-nails"\n#TRANS 8{} -5.00\n}\n'
    )
    dataset = load(text)
    assert lines_of(dataset) == [("row 6", "8", -500), ("row 6", "9", 500)]
    assert dataset.lines["description"][0] == '6"-nails'
    assert (dataset.intake.accounts["name"][1], types(dataset)["9"]) == (
        'A "b"',
        "Operating expenses",
    )


def test_merged_html_cells_keep_their_columns(load):
    text = (
        "<table><tr><td colspan=4>Journal<tr><th>Entry<th>Account<th>Debit<th>Credit"
        "<tr><td rowspan=2>1<td>R&amp;D<td>5<td>&nbsp;<tr><td>B<td><td>5</table>"
    )
    assert lines_of(load(text)) == [("1", "B", -500), ("1", "R&D", 500)]


def test_an_amount_out_of_line_in_a_list_is_not_skipped(load):
    with pytest.raises(InputError, match="row 13: it holds an amount"):
        load(
            case("sap_list_framed.txt").replace(
                b"|1000|1800000011|DR  |14.03.2024|175000", b"|175000"
            )
        )


def test_a_sheet_whose_cells_are_all_empty(load):
    with pytest.raises(InputError, match="empty"):
        load(case("spreadsheetml.xls").replace(b"Data", b"Other"))


def test_a_sie_line_keeps_its_own_date(load):
    dataset = load("#FLAGGA 0\n#VER A 1 20240113\n{\n#TRANS 9 {} 5 20240110\n#TRANS 8 {} -5\n}\n")
    assert dataset.graphs["date"][0].day == 10  # the earliest of its lines
    assert "Lines dated unlike the first of their entry: 1 (first: f0.csv, row 5)" in str(dataset)
