import pytest

from codetect_core import InputError
from tests.books import (
    ACCRUED,
    BANK,
    CAPITAL,
    CUSTOMERS,
    RENT,
    SALES,
    SUPPLIERS,
    TRAVEL,
    WATER,
    entry,
    ranked,
)

APART = "Opening or closing"
BALANCES = [(BANK, 900), (CUSTOMERS, 500), (SUPPLIERS, -300), (CAPITAL, -1100)]
RESULTS = [(SALES, 9000), (RENT, -700), (WATER, -300), (CAPITAL, -8000)]


def lines(day, text, amounts):
    return [("X", day, text, account, amount) for account, amount in amounts]


@pytest.mark.parametrize(
    ("added", "is_apart"),
    [
        (lines("2024-01-01", "", BALANCES), True),
        (lines("2024-12-31", "", RESULTS), True),
        (entry("X", "2024-07-01", "Saldenvorträge", BANK, ACCRUED, 50), True),
        (entry("X", "2024-12-31", "Year-end closing", SALES, CAPITAL, 50), True),
        (entry("X", "2024-01-01", "Opening balance", TRAVEL, BANK, 50), False),
        (entry("X", "2024-07-17", "Opening balance", ACCRUED, BANK, 50), False),
        (entry("X", "2024-12-31", "Rent", CAPITAL, RENT, 50), False),
        (lines("2024-07-17", "", RESULTS), False),
    ],
)
def test_it_takes_the_accounts_and_the_date_of_one(added, is_apart):
    assert (ranked(added).loc["X", "concern"] == APART) == is_apart


def test_it_comes_last_and_teaches_nothing():
    ranking, without = ranked(lines("2024-01-01", "City water", BALANCES)), ranked()
    assert ranking.index[-1] == "X"
    assert ranking["priority"][without.index].equals(without["priority"])


def test_the_user_overrules_it():
    opening = lines("2024-01-01", "", BALANCES)
    assert APART not in set(ranked(opening, apart=False)["concern"])
    ranking = ranked(opening, apart={"X": False, "E0005": True})
    assert ranking.index[ranking["concern"] == APART].tolist() == ["E0005"]
    with pytest.raises(InputError, match="no entry 'Z'"):
        ranked(apart={"Z": True})
