import pytest

from codetect_core import InputError
from tests.samples import types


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
