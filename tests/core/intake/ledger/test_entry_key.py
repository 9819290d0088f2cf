import pytest

from tests.samples import HEAD, PAIR, ids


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


def test_wording_is_a_key_only_if_it_numbers_the_entries(load):
    rows = "{0},{1},A,5\n{0},{1},B,-5\n" * 2
    days = "2024-01-13", "2024-01-14"
    numbered = "".join(rows.format(f"Sales invoice {n}", day) for n, day in enumerate(days))
    assert len(load("Transaction,Date,Account,Amount\n" + numbered)) == 2
    worded = "".join(rows.format("Sales invoice", day) for day in days)
    assert len(load("Transaction,Date,Account,Amount\n" + worded)) == 4
