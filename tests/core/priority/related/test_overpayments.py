import pytest

from tests.books import bill, payment, posting, traded


@pytest.fixture(scope="module", params=["English", "PCG"])
def ranking(request):
    return traded(
        bill("bill", "05-06", "Pipewell", "X1", 1611.17),
        payment("first", "05-27", "Pipewell", 1611.17, "CHQ9001"),
        payment("second", "06-18", "Pipewell", 1611.17, "CHQ9002"),
        bill("small bill", "07-01", "Overton", "O1", 450.20),
        payment("too much", "07-22", "Overton", 1950.37),
        bill("bill 1", "05-07", "Twins", "W1", 580.40),
        bill("bill 2", "06-07", "Twins", "W2", 580.40),
        payment("for bill 1", "06-20", "Twins", 580.40, "CHQ9003"),
        payment("for bill 2", "06-27", "Twins", 580.40, "CHQ9004"),
        payment("for last year", "01-15", "Oldfield", 712.90),
        bill("odd cents", "08-05", "Rounder", "R1", 599.60),
        payment("rounded up", "08-26", "Rounder", 600),
        bill("bill 3", "09-02", "Honest", "H1", 470.10),
        payment("given back", "09-23", "Honest", 740.10),
        posting("refund", "10-07", "Refund", "Honest", bank=270, suppliers=-270),
        chart=request.param,
    )


def test_a_bill_paid_twice(ranking):
    assert ranking.loc["second", ["concern", "at_stake"]].tolist() == ["Paid twice", 1611.17]
    assert ranking.loc["second", "reason"].startswith(
        "Probably paid twice: entry first had paid 1,611.17 already, for the bill in entry bill"
    )


def test_a_supplier_left_owing_us(ranking):
    found = ranking.loc["too much"]
    assert (found["concern"], found["at_stake"]) == ("Supplier overpaid", 1500.17)
    assert found["reason"].startswith("Probably overpaid, so that Overton owes us 1,500.17")


def test_a_round_overpayment_is_not_told_as_a_tenth_that_would_settle_nothing():
    ranking = traded(
        bill("bill", "07-01", "Overton", "O1", 450.20), payment("X", "07-22", "Overton", 1950)
    )
    assert ranking.loc["X", "concern"] == "Supplier overpaid"


def test_both_come_first(ranking):
    assert set(ranking.index[:2]) == {"second", "too much"}


@pytest.mark.parametrize(
    "name", ["bill", "first", "for bill 2", "for last year", "rounded up", "given back", "refund"]
)
def test_other_payments_are_no_concern(ranking, name):
    assert ranking.loc[name, "concern"] == ""
