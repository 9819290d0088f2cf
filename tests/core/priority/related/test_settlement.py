"""Each party here shows one thing, so that one ranking serves them all."""

import pytest

from tests.books import bill, payment, posting, receipt, sale, traded


@pytest.fixture(scope="module")
def ranking():
    # A column with only a few distinct values is taken for ticks, and not for marks.
    marked = [
        bill(f"bill {m}", f"{m:02}-03", "Lettered", f"L{m}", 500 + m, match=f"B{m}")
        + payment(f"payment {m}", f"{m:02}-24", "Lettered", 500 + m, match=f"B{m}")
        for m in range(1, 9)
    ]
    return traded(
        *marked,
        bill("unmarked", "04-02", "Marks", "M1", 611.11),
        bill("marked", "05-20", "Marks", "M2", 611.11, match="AA"),
        payment("mark's payment", "06-03", "Marks", 611.11, match="AA"),
        bill("older", "04-03", "Numbers", "N1", 622.22),
        bill("numbered", "05-21", "Numbers", "N2", 622.22),
        payment("number's payment", "06-04", "Numbers", 622.22, "N2"),
        bill("stranger's", "05-02", "Stranger", "S1", 633.33),
        bill("plain", "05-22", "Plain", "P1", 633.33),
        payment("plain's payment", "06-05", "Plain", 633.33),
        bill("run 1", "05-06", "Runs", "R1", 501.01),
        bill("run 2", "05-13", "Runs", "R2", 602.02),
        bill("run 3", "05-23", "Runs", "R3", 703.03),
        payment("run's payment", "06-06", "Runs", 1806.06),
        bill("in parts", "05-24", "Parts", "A1", 900.99),
        payment("part 1", "06-07", "Parts", 400.33),
        payment("part 2", "07-08", "Parts", 500.66),
        bill("gross 1", "05-07", "Net", "G1", 540.10),
        bill("gross 2", "05-14", "Net", "G2", 660.20),
        posting("credit", "05-27", "Credit note", "Net", "G3", suppliers=90.05, repairs=-90.05),
        payment("net payment", "06-10", "Net", 1110.25),
        sale("invoice", "05-28", "Fir", "F1", 3111.17),
        receipt("invoice's receipt", "06-11", "Fir", 3111.17),
        sale("unpaid invoice", "03-12", "Gum", "F2", 2999.17),
        bill("old", "03-05", "Pipewell", "X1", 655.57),
        bill("recent", "12-27", "Pipewell", "X2", 655.58),
        bill("tenfold, open", "03-06", "Inkhouse", "X3", 1513.70, "Toner", "supplies"),
        payment("the right sum", "03-26", "Inkhouse", 151.37),
        bill("large, paid", "08-06", "Voltline", "X4", 3021.70, "Electricity", "energy"),
        payment("the large sum", "08-26", "Voltline", 3021.70),
    )


@pytest.mark.parametrize(
    ("name", "other", "sentence"),
    [
        ("marked", "mark's payment", "Settled by entry mark's payment of 2024-06-03."),
        ("mark's payment", "marked", "Settles entry marked of 2024-05-20."),
        ("numbered", "number's payment", "Settled by entry number's payment of 2024-06-04."),
        ("plain", "plain's payment", "Settled by entry plain's payment of 2024-06-05."),
        ("run 1", "run's payment", "Settled by entry run's payment of 2024-06-06."),
        ("run's payment", "run 3", "Settles entry run 3 of 2024-05-23, with others."),
        ("in parts", "part 2", "Settled by entry part 2 of 2024-07-08, with others."),
        ("part 1", "in parts", "Settles entry in parts of 2024-05-24."),
        ("gross 1", "net payment", "Settled by entry net payment of 2024-06-10, with others."),
        ("invoice", "invoice's receipt", "Settled by entry invoice's receipt of 2024-06-11."),
    ],
)
def test_an_entry_says_what_settled_it(ranking, name, other, sentence):
    assert ranking.loc[name, ["concern", "settled_with"]].tolist() == ["", other]
    assert ranking.loc[name, "reason"].endswith(sentence)


@pytest.mark.parametrize(
    ("name", "what"),
    [
        ("unmarked", "611.11 on Accounts payable"),
        ("older", "622.22 on Accounts payable"),
        ("stranger's", "633.33 on Accounts payable"),
        ("unpaid invoice", "2,999.17 on Accounts receivable"),
    ],
)
def test_an_entry_says_that_it_is_still_open(ranking, name, what):
    assert ranking.loc[name, "settled_with"] == ""
    assert ranking.loc[name, "reason"].endswith(
        f"Still open: nothing was found that settles {what}."
    )


def test_being_open_counts_against_a_bill_unless_the_ledger_ends_soon_after(ranking):
    assert ranking.loc["old", "priority"] > ranking.loc["recent", "priority"]


def test_a_bill_that_was_paid_in_full_is_no_tenfold_slip(ranking):
    assert ranking.loc["large, paid", "concern"] == ""
    assert ranking.loc["tenfold, open", "concern"] == "Wrong amount"
    assert ranking.loc["tenfold, open", "reason"].startswith("Perhaps 151.37, not 1,513.70")


def test_the_right_payment_of_a_mistyped_bill_is_not_accused(ranking):
    assert ranking.loc["the right sum", "concern"] == ""
