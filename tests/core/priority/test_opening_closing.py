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
    judged,
    posting,
    ranked,
    trading,
    trading_frame,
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


def brought_forward(name, journal, party="", **amounts):
    return posting(name, "01-01", "", party, journal=journal, **amounts)


@pytest.mark.parametrize("journal", ["ANC", "Z9"])
def test_an_opening_may_come_in_several_entries_of_a_journal_of_any_name(journal):
    added = [
        *brought_forward("O1", journal, bank=900, loan=-900),
        *brought_forward("O2", journal, "Alder", customers=500, suppliers=-500),
        *brought_forward("O3", journal, equipment=7000, accumulated=-2000, capital=-5000),
        *brought_forward("loan", "GEN", bank=9000, loan=-9000),
    ]
    books = [line | {"journal": "GEN"} for line in trading()]
    ranking, _ = judged(trading_frame(books + added, "PCG"))
    assert ranking["concern"][ranking["concern"] != ""].to_dict() == dict.fromkeys(
        ["O1", "O2", "O3"], APART
    )


def test_an_opening_may_debit_and_credit_one_account():
    open_items = [("Alder", 500), ("Birch", 320), ("", -500), ("", -320)]
    added = [
        line | {"entry_id": name, "date": day}
        for name, day in [("O", "2024-01-01"), ("later", "2024-06-12")]
        for party, amount in open_items
        for line in brought_forward(name, "", party, customers=amount)
    ]
    ranking, _ = judged(trading_frame(trading() + added))
    assert ranking.index[ranking["concern"] == APART].tolist() == ["O"]
