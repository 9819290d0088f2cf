"""Priority uses what a ledger has, and says what it could not check."""

import numpy as np
import pandas as pd
import pytest

from tests.books import bill, judged, posting, trading, trading_frame

MISPOSTED = bill("X", "06-12", "Voltline", "X1", 311.17, "Electricity", "travel")
BOOKS = trading_frame(trading() + MISPOSTED)
UNTYPED = BOOKS.drop(columns="account_type").assign(
    account=[f"Q{code}" for code in pd.factorize(BOOKS["account"])[0]]
)


@pytest.mark.parametrize(
    ("lines", "told"),
    [
        (BOOKS, []),
        (BOOKS.drop(columns="date"), ["no date"]),
        (BOOKS.drop(columns="description"), ["no wording"]),
        (BOOKS.drop(columns="party"), ["names no parties, so"]),
        (BOOKS.drop(columns="reference"), ["names no document numbers, so"]),
        (
            BOOKS[BOOKS["description"].isin(["Electricity", "Invoice", "Rail ticket", "Toner"])],
            ["No bill"],
        ),
        (UNTYPED, ["account types do not show"]),
    ],
    ids=["whole", "no dates", "no wording", "no parties", "no numbers", "no payments", "no types"],
)
def test_a_slip_is_still_first_and_a_note_says_what_is_lacking(lines, told):
    ranking, notes = judged(lines)
    assert ranking["concern"][ranking["concern"] != ""].to_dict() == {"X": "Wrong account"}
    assert ranking.index[0] == "X"
    notes = [note for note in notes if not note.startswith("No account is typed as an asset")]
    assert len(notes) == len(told)
    assert all(words in note for words, note in zip(told, notes, strict=True))
    assert not ranking["reason"].str.contains(r"NaT|nan\b|of -\d").any()


OPENING = posting(
    "O", "01-01", "Opening balance", bank=900, customers=500, loan=-300, capital=-1100
)
ONE_SIDED = posting("D", "06-13", "Payment", "Ash", suppliers=70) + posting(
    "C", "06-14", "", "Ash", suppliers=-70
)
ZEROS = bill("Z", "06-15", "Ash", "Z1", 0)


@pytest.mark.parametrize(
    "lines",
    [MISPOSTED, OPENING, ONE_SIDED + MISPOSTED, ZEROS + OPENING, trading() + ONE_SIDED + ZEROS],
    ids=["one entry", "only opening", "one-sided", "zeros", "among others"],
)
def test_every_entry_of_an_odd_ledger_gets_a_row(lines):
    ranking, _ = judged(trading_frame(lines))
    assert sorted(ranking.index) == sorted({line["entry_id"] for line in lines})
    assert np.isfinite(ranking["priority"]).all()
    assert (ranking["reason"] != "").all()
    assert set(ranking.index[ranking["priority"] == 0]) == {"O", "Z"} & set(ranking.index)
    assert set(ranking["concern"].drop(["C", "D"], errors="ignore")) <= {"", "Opening or closing"}
