import gzip
import json
import zipfile

import openpyxl
import pandas as pd
import pytest

from codetect_core import InputError, read
from codetect_core.base import limits
from codetect_core.intake.ledger.account_types import type_from_name, types_from_chart
from tests.writers import lines_of

HEAD = "entry_id,date,account,debit,credit\n"
PAIR = "{0},{1},A,{2},\n{0},{1},B,,{2}\n"


@pytest.fixture
def load(tmp_path):
    def load(*texts, **options):
        files = [tmp_path / f"f{i}.csv" for i in range(len(texts))]
        for file, text in zip(files, texts, strict=True):
            file.write_bytes(text if isinstance(text, bytes) else text.encode())
        return read(*files, **options)

    return load


def ids(dataset):
    return dataset.graphs["id"].tolist()


def types(dataset):
    return dict(dataset.intake.accounts[["account", "type"]].to_numpy().tolist())


def test_ids_stay_text(load):
    names = ["007", "1.0", "1e3", "7", "NA", "null"]
    assert ids(load(HEAD + "".join(PAIR.format(name, "", 5) for name in names))) == names


def test_ambiguous_dates_are_asked_about(load):
    text = HEAD + PAIR.format(1, "01/02/2024", 5)
    with pytest.raises(InputError, match=r"f0.csv, row 2: '01/02/2024' is ambiguous.*--dates"):
        load(text)
    assert [load(text, dates=order).graphs["date"][0].month for order in ("dmy", "mdy")] == [2, 1]
    with pytest.raises(InputError, match=r"row 4.*month first.*row 2.*day first"):
        load(HEAD + PAIR.format(1, "13/02/2024", 5) + PAIR.format(2, "02/13/2024", 5))


def test_an_unreadable_date_is_kept_and_told(load):
    dataset = load(HEAD + PAIR.format(1, "2024-02-30", 5) + PAIR.format(2, "3 août 2024", 5))
    assert dataset.graphs["date"].astype("str").fillna("").tolist() == ["", "2024-08-03"]
    assert "'2024-02-30': 2 (first: f0.csv, row 2)" in str(dataset)


def test_balance_decides_a_doubtful_decimal_mark(load):
    text = "entry;account;amount\n1;A;{}\n1;B;{}\n1;C;-2\n"
    assert lines_of(load(text.format("1.500", "-1.498")))[0][2] == 150_000
    assert lines_of(load(text.format("3.500", "-1.500")))[0][2] == 350
    assert lines_of(load(text.format("3.500", "-1.500"), decimal=","))[0][2] == 350_000


def test_numbers_that_restart_get_a_wider_key(load):
    daily = [PAIR.format(n, f"2024-01-{day}", 5) for day in (13, 14) for n in (1, 2)]
    assert ids(load(HEAD + "".join(daily)))[:3] == ["2024-01-13/1", "2024-01-13/2", "2024-01-14/1"]
    assert len(load(*(HEAD + PAIR.format(1, "", amount) for amount in (5, 6)))) == 2


def test_an_entry_over_two_dates_or_files_stays_whole(load):
    assert len(load(HEAD + "1,2024-01-13,A,5,\n", HEAD + "1,2024-01-14,B,,5\n")) == 1


def test_entries_are_rebuilt_from_runs(load):
    amounts = [5, -5, 7, -3, -4, 9, -8, 2, -2, 6, -6]
    rows = [f"2024-01-13,{'ABC'[i % 3]},{amount}\n" for i, amount in enumerate(amounts)]
    dataset = load("date,account,amount\n" + "".join(rows))
    assert ids(dataset) == ["row 11", "row 2", "row 4", "row 7", "row 9"]
    assert "rebuilt from runs" in str(dataset)


@pytest.mark.parametrize(
    "text",
    [
        "debit_account,credit_account,amount\nA,B,5\nC,A,-2\n",
        "debit_account,credit_account,debit,credit\nA,B,5,\nC,A,,2\n",
        "debit_account,credit_account,debit,credit\nA,B,5,5\nA,C,2,2\n",
        "Konto;Gegenkonto;Umsatz;S/H\nA;B;5,00;S\nC;A;2,00;H\n",
        "Debit,Credit,Amount\nA,B,5\nA,C,2\n",
    ],
)
def test_one_row_per_booking(text, load):
    first, second = [("row 2", "A", 500), ("row 2", "B", -500)], [("row 3", "A", 200)]
    assert lines_of(load(text)) == [*first, *second, ("row 3", "C", -200)]


def test_an_entry_head_on_its_own_row(load):
    dataset = load(
        HEAD + "7,2024-01-13,,,\n,,A,5,\n,,B,,5\n8,2024-01-14,,,\n,,A,1,\n,,Total Gas,,1\n"
    )
    assert ids(dataset) == ["7", "8"]
    assert ("8", "Total Gas", -100) in lines_of(dataset)


def test_headers_and_a_chart_are_joined(load):
    lines = "je_id,account,amount\n1,10,5\n1,20,-5\n2,10,1\n2,30,-1\n"
    heads = "JE ID,Posting date,User\n1,2024-01-13,ann\n2,2024-01-14,bo\n3,2024-01-15,cy\n"
    chart = "Code,Name,Type\n10,Till,Money\n20,Fees,Income\n"
    dataset = load(chart, heads, lines)
    assert types(dataset) == {"10": "Money", "20": "Income", "30": "Accounts 3…"}
    assert dataset.lines["user"].tolist() == ["ann", "ann", "bo", "bo"]
    assert dataset.intake.set_aside.to_numpy().tolist() == [
        ["f1.csv", 4, "No line refers to this row"]
    ]
    with pytest.raises(InputError, match=r"f1.csv, row 4: '20' also stands in row 3"):
        load(lines, chart + "20,Other,Costs\n")
    with pytest.raises(InputError, match=r"f1.csv: its columns differ"):
        load(lines, "city,people\nRome,3\n")


def test_types_come_from_the_best_source(load):
    rows = ["1,11,Bank,Own,9", "1,12,Bank,,-1", "1,21,,,-2", "1,31,,,-3", "1,32,,,-2", "1,x,,,-1"]
    text = "entry,account,account_name,account_type,amount\n" + "\n".join(rows)
    dataset = load(text, prefix_types={"3": "Tax"}, account_types={"32": "Equity"})
    assert list(types(dataset).values()) == [
        "Own",
        "Cash",
        "Accounts 2…",
        "Tax",
        "Equity",
        "Unlabelled",
    ]
    assert dataset.intake.accounts["source"].nunique() == 6


@pytest.mark.parametrize(
    ("chart", "codes"),
    [
        ("PCG", "512000 411DUPONT 401000 445660 706000"),
        ("PGC", "5720001 4300001 4000002 4770000 7000000"),
        ("SKR03", "1200 10001 70001 1776 8400"),
        ("SKR04", "1800 1200 3300 3806 4400"),
    ],
)
def test_standard_charts_are_recognised(chart, codes, load):
    expected = ["Cash", "Receivables", "Payables", "Tax", "Revenue"]
    assert types_from_chart(chart, codes.split()) == expected
    header = {"PCG": "Compte", "PGC": "Cuenta"}.get(chart, "Konto")
    rows = [
        f"1,{code},{amount}\n"
        for code, amount in zip(codes.split(), [4, -1, -1, -1, -1], strict=True)
    ]
    assert load(f"entry,{header},amount\n" + "".join(rows)).intake.mapping.chart == chart


def test_types_from_names():
    expected = {
        "Sales tax payable": "Tax",
        "Bank charges": "Operating expenses",
        "Accumulated depreciation": "Fixed assets",
        "Cost of sales": "Cost of sales",
        "Verbindlichkeiten aus L+L": "Payables",
        "Utilities:Water": "Operating expenses",
    }
    assert {name: type_from_name(name) for name in expected} == expected


def test_a_journal_left_out_is_recorded(load):
    text = "entry,journal,account,amount\n1,OB,A,5\n1,OB,B,-5\n2,GJ,A,1\n2,GJ,B,-1\n"
    dataset = load(text, leave_out=["OB"])
    assert ids(dataset) == ["2"]
    assert dataset.intake.set_aside["row"].tolist() == [2, 3]
    assert "'OB' was left out" in str(dataset)


def test_an_unclosed_quote_swallows_no_row(load):
    text = (
        'entry,memo,account,amount\n1,"5 inch,A,5\n1,ok,B,-5\n2,"two\nlines",A,1\n2,"a, b",B,-1\n'
    )
    assert load(text).lines["description"].tolist() == ['"5 inch', "ok", "two\nlines", "a, b"]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Créances dépréciées"),
        ("cp1251", "Расчёты с поставщиками"),
        ("cp932", "売掛金と現金預金"),
        ("cp850", "Büro für Zubehör"),
    ],
)
def test_legacy_encodings(encoding, name, load):
    text = f"entry,account,amount\n1,{name},5\n1,B,-5\n"
    assert name in types(load(text.encode(encoding)))


def test_an_event_log_with_node_labels(load):
    log = "sender,recipient,timestamp\na,b,2024-01-01 09:00\na,b,2024-01-07\nb,c,1704672000\n"
    people = "name,department\na,Sales\nb,Legal\n"
    assert len(load(log)) == 3
    weeks = load(log, people, period="week")
    assert ids(weeks) == ["2024-01-01", "2024-01-08"]
    assert weeks.database.structures([0, 1]) == [
        (["Legal", "Sales"], [(1, 0, 2)]),
        (["Legal", "Unlabelled"], [(0, 1, 1)]),
    ]
    assert ids(load(log, period="month")) == ["2024-01"]


def test_node_labels_per_graph(load):
    edges = "graph_id,source,target\ng,0,1\nh,0,1\n"
    dataset = load(edges, "graph_id,node,label\ng,0,A\ng,1,B\nh,0,C\nh,1,D\n")
    assert [labels for labels, _ in dataset.database.structures([0, 1])] == [["A", "B"], ["C", "D"]]


def test_the_dortmund_format(tmp_path):
    parts = {
        "A": "1, 2\n2, 1\n3, 4\n",
        "graph_indicator": "1\n1\n2\n2\n3\n",
        "node_labels": "0\n1\n1\n1\n0\n",
    }
    with zipfile.ZipFile(tmp_path / "X.zip", "w") as archive:
        for part, text in parts.items():
            archive.writestr(f"X/X_{part}.txt", text)
    assert read(tmp_path / "X.zip").database.structures([0, 1, 2]) == [
        (["0", "1"], [(0, 1, 1), (1, 0, 1)]),
        (["1", "1"], [(0, 1, 1)]),
        ([], []),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Account,Name,Debit,Credit\n10,Cash,9,\n20,Loan,,4\n30,Sales,,5\n", "trial balance"),
        ("Account,Name,Closing balance\n10,Cash,9\n20,Loan,-9\n", "trial balance"),
        ("Date,Description,Amount,Balance\n2024-01-13,Rent,-5,95\n", "bank statement"),
        ("Date,Account,Amount\n" + "2024-01-13,DE12,-5\n2024-01-14,DE12,7\n" * 2, "bank statement"),
        ("Date,Invoice No,Account,Amount\n2024-01-13,1,A,5\n2024-01-13,2,B,6\n", "one side only"),
        ("entry,account,amount\n1,A,5\n2,B,-6\n3,A,1\n", "one side only"),
        ("%PDF-1.7", "a PDF"),
        ('<?xml version="1.0"?>\n<AuditFile>', "XML audit file"),
        (b"\x01\x02\x03\x04" * 9, "not a text file"),
        (b"PK\x03\x04cut", "damaged"),
        (gzip.compress(HEAD.encode())[:-9], "damaged"),
        (HEAD, "no rows"),
        (HEAD + PAIR.format(1, "", 0), "every amount is zero"),
        (HEAD + "1,,A,1e30,\n,,B,,5\n", "too large"),
        (HEAD + "".join(PAIR.format(d, f"24/01/{d}", 5) for d in (13, 20, 28)), "year first"),
        (HEAD + "1,,A,1,000.00,\n1,,B,,1000\n1,,B,,0\n", "row 2: it has 6 cells"),
        (HEAD + "1,,A,#REF!,\n1,,B,,5\n", "row 2: '#REF!'.*'debit'"),
        (HEAD + "1,,A,1e30,\n", "row 2: the amount is too large"),
        ("entry,account,amount,side\n1,A,5,D\n1,B,5,X\n1,B,0,C\n", "row 3: 'X'"),
        ("entry;account;amount\n1;A;1,50\n1;B;-1.5\n1;B;1.000\n", "cannot be read safely"),
        ("graph_id,source,target,multiplicity\ng,a,b,1.5\n", "row 2: '1.5'"),
    ],
)
def test_refusals_say_why(text, message, load):
    with pytest.raises(InputError, match=rf"f0\.csv.*{message}"):
        load(text)


def test_parquet_with_damaged_text_is_explained(load):
    data = pd.DataFrame({"account": ["Cash"]}).to_parquet(compression=None)
    with pytest.raises(InputError, match="damaged"):
        load(data.replace(b"Cash", b"Ca\xffh"))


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


@pytest.mark.parametrize("limit", ["BYTES", "UNPACKED_BYTES", "ROWS", "COLUMNS", "NODES_PER_GRAPH"])
def test_limits(limit, load, monkeypatch):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match=r"f0\.csv.*the limit is 1\b"):
        load(gzip.compress((HEAD + PAIR.format(1, "", 5)).encode()))


@pytest.mark.parametrize(
    "change", [{"version": 2}, {"columns": {"entry": 5}}, {"dates": "x"}, {"x": 1}]
)
def test_a_bad_mapping_file_is_explained(change, load, tmp_path):
    (tmp_path / "m.json").write_text(
        json.dumps({"format": "codetect-mapping", "version": 1} | change)
    )
    with pytest.raises(InputError, match=r"m\.json"):
        load(HEAD, mapping=tmp_path / "m.json")


def test_a_total_row_is_no_edge(load):
    assert ids(load("graph_id,source,target,multiplicity\ng,0,1,2\ng,1,2,2\nTotal,1,3,4\n")) == [
        "g"
    ]


@pytest.mark.parametrize(
    "rows",
    [
        "7,13.1.24,A,5,\n7,13.1.24,B,,5\n,13.1.24,A,2,\n,13.1.24,B,,2\n8,13.1.24,A,1,\n8,13.1.24,B,,1\n",
        "7,13.1.24,A,5,\n,,B,,5\n,13.1.24,A,2,\n,,B,,2\n8,13.1.24,A,1,\n,,B,,1\n,,A,3,\n,,B,,3\n",
    ],
)
def test_a_whole_entry_without_an_id_stands_alone(rows, load):
    dataset = load(HEAD + rows)
    assert ids(dataset) == ["7", "8", "row 4"]
    assert "Entries without 'entry_id'" in str(dataset)


def test_overlapping_files_are_pointed_out(load):
    entries = [PAIR.format(n, "2024-01-13", n) for n in range(1, 4)]
    dataset = load(HEAD + "".join(entries[:2]), HEAD + "".join(entries[1:]))
    assert "counted again: 2 (first: f1.csv, row 2)" in str(dataset)


@pytest.mark.parametrize(
    "text",
    [
        "Entry,Account,Debit,Credit\n1,A,5.00 DR,\n1,B,5.00 CR,\n",
        "Entry,Account,Debit,Credit\n1,A,5,\n1,B,,5\n1,Entry total,5,5\n",
        "Entry,Account,,Amount,\n,Code,Name,Debit,Credit\n1,A,Aa,5,\n1,B,Bb,,5\n",
        "JE Id,Account,Currency,Entered Dr,Entered Cr,Accounted Dr,Accounted Cr\n"
        "1,A,JPY,700,,5,\n1,B,JPY,,700,,5\n",
        "Entry,Account,Currency,Debit,Credit,Debit (USD),Credit (USD)\n"
        "1,A,JPY,700,,5,\n1,B,JPY,,700,,5\n",
        "Number,Journal Items/Account,Journal Items/Debit,Journal Items/Credit\n1,A,5,0\n,B,0,5\n",
        "Particulars,Vch No.,Debit Amount,Credit Amount\nA,1,5,\nB,,,5\n",
        "Type,Nominal A/C Ref,Trans No,Net Amount\nJD,A,1,5\nJC,B,1,5\n",
    ],
)
def test_other_systems_layouts(text, load):
    assert [line[1:] for line in lines_of(load(text))] == [("A", 500), ("B", -500)]


def test_a_trial_balance_by_month_is_refused(load):
    amounts = list(enumerate([10, -1, -2, -3, -4]))
    rows = [f"2024-{month}-28,{i}00,{n * month}\n" for month in (10, 11) for i, n in amounts]
    with pytest.raises(InputError, match="trial balance"):
        load("Date,Account,Amount\n" + "".join(rows))


@pytest.mark.parametrize("name", ["1.23E+11", "１２"])
def test_an_id_that_looks_altered_is_pointed_out(name, load):
    assert f"The id {name!r}" in str(load(HEAD + PAIR.format(name, "", 5)))


def test_reversals_by_negative_amounts_keep_their_ids(load):
    dataset = load(HEAD + "".join(PAIR.format(n, "", a) for n, a in enumerate([5, -5, -2])))
    assert ids(dataset) == ["0", "1", "2"]
    assert lines_of(dataset)[-1] == ("2", "B", 200)


def test_an_account_called_opening_balance_is_a_line(load):
    text = HEAD + "1,,A,5,\n,,Opening Balance,,5\n2,,A,1,\n,,B,,1\n3,,A,2,\n,,B,,2\n"
    assert ("1", "Opening Balance", -500) in lines_of(load(text))
