from itertools import permutations

import pytest

from codetect_core import InputError

HEADER = ["entry", "date", "account", "name", "memo", "debit", "credit", "ref"]


def ledger(memos, debit="120.50"):
    rows = [HEADER]
    for n, memo in enumerate(memos, 1):
        rows.append([str(n), "2024-01-16", "6000", "Office costs", memo, debit, "", ""])
        rows.append([str(n), "2024-01-16", "1000", "Bank account", memo, "", debit, ""])
    return rows


def text(rows, separator, end=""):
    return "".join(separator.join(row) + end + "\n" for row in rows)


@pytest.mark.parametrize(("first", "second"), list(permutations("\t;|,", 2)))
@pytest.mark.parametrize(("at", "again"), [(1, []), (6, [HEADER]), (12, [])])
def test_the_separator_may_change_anywhere(first, second, at, again, load):
    rows = ledger(["Desk lamp"] * 6)
    dataset = load(text(rows[:at], first) + text(again + rows[at:], second))
    assert dataset.lines["amount"].tolist() == [12050, -12050] * 6
    assert "Rows read by a separator other than" in str(dataset)


@pytest.mark.parametrize("separator", "\t;|,")
@pytest.mark.parametrize("memo", ["Pens{0} ink", "Pens{0}ink{0}glue"])
@pytest.mark.parametrize("n_affected", [1, 5])
@pytest.mark.parametrize("end", [False, True])
def test_surplus_cells_go_back_to_their_text(separator, memo, n_affected, end, load):
    memos = [memo.format(separator)] * n_affected + ["Desk lamp"] * (6 - n_affected)
    header, *rows = ledger(memos)
    dataset = load(text([header], separator) + text(rows, separator, separator if end else ""))
    assert dataset.lines["description"].tolist()[:12:2] == memos
    assert set(dataset.lines["amount"]) == {12050, -12050}
    assert f"text: {2 * n_affected} (first: f0.csv, row 2)" in str(dataset)


@pytest.mark.parametrize("memo", ["Desk", "Desk, oak", ""])
@pytest.mark.parametrize("amount", ["1,234.50", "12,50", "1,234,567.00", "$1,234"])
def test_an_unquoted_amount_is_never_given_to_a_text(memo, amount, load):
    rows = ledger(["Desk lamp"] * 5) + ledger([memo] * 6, amount)[-2:]
    with pytest.raises(InputError, match="needs quotes"):
        load(text([row[:-1] for row in rows], ","))
