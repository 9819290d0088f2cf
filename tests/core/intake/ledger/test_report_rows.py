import pytest

from tests.samples import HEAD, ids
from tests.writers import lines_of


def test_an_entry_head_on_its_own_row(load):
    dataset = load(
        HEAD + "7,2024-01-13,,,\n,,A,5,\n,,B,,5\n8,2024-01-14,,,\n,,A,1,\n,,Total Gas,,1\n"
    )
    assert ids(dataset) == ["7", "8"]
    assert ("8", "Total Gas", -100) in lines_of(dataset)


def test_an_account_called_opening_balance_is_a_line(load):
    text = HEAD + "1,,A,5,\n,,Opening Balance,,5\n2,,A,1,\n,,B,,1\n3,,A,2,\n,,B,,2\n"
    assert ("1", "Opening Balance", -500) in lines_of(load(text))


@pytest.mark.parametrize("units", [",,-,-,-", "text,yyyy-mm-dd,text,EUR,EUR"])
def test_units_below_the_header_are_no_line(load, units):
    dataset = load(HEAD + units + "\n1,2024-01-13,A,5,\n1,2024-01-13,B,,5\n")
    assert ids(dataset) == ["1"]
    assert list(dataset.intake.set_aside["reason"]) == ["Units below the header"]


def test_a_line_entered_twice_is_no_total_of_the_rest(load):
    rest = "".join(f"{n},2024-01-14,A,{n},\n{n},2024-01-14,B,,{n}\n" for n in range(2, 9))
    dataset = load(HEAD + "1,2024-01-13,C,9,\n" * 2 + "1,2024-01-13,B,,9\n" + rest)
    assert lines_of(dataset).count(("1", "C", 900)) == 2
