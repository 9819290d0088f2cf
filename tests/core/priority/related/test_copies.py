import pytest

from tests.books import bill, payment, sale, traded

# The first bill's number, and the party and number of a like one three days later.
REPEATS = {
    "same number": ("A-5501", "Pipewell", "A-5501"),
    "letter": ("A-5502", "Pipewell", "A-5502A"),
    "dash": ("A-5503", "Pipewell", "A-5503-1"),
    "stroke": ("A-5504", "Pipewell", "A-5504/2"),
    "bis": ("A-5505", "Pipewell", "A-5505 bis"),
    "no numbers": ("", "Pipewell", ""),
    "other party": ("A-5506", "Drainco", "A-5506"),
    "other number": ("A-5507", "Pipewell", "A-5508"),
    "short numbers": ("B-11", "Pipewell", "B-12"),
}


@pytest.fixture(scope="module")
def ranking():
    pairs = []
    for month, (name, (number, party, again)) in enumerate(REPEATS.items(), start=2):
        amount = 600.17 + month
        pairs += [
            bill(f"{name}, first", f"{month:02}-10", "Pipewell", number, amount),
            bill(name, f"{month:02}-13", party, again, amount),
            payment(f"{name}, paid", f"{month:02}-28", "Pipewell", amount),
        ]
    return traded(
        *pairs,
        bill("reworded, first", "03-04", "Voltline", "V-90", 322.19, "Electricity", "energy"),
        bill("reworded", "03-26", "Voltline", "V-90", 322.19, "Power, reminder", "energy"),
        bill("both paid, first", "04-08", "Voltline", "V-91", 333.19, "Electricity", "energy"),
        bill("both paid", "04-11", "Voltline", "V-91", 333.19, "Electricity", "energy"),
        payment("payment 1", "04-29", "Voltline", 333.19, "CHQ9001"),
        payment("payment 2", "05-02", "Voltline", 333.19, "CHQ9002"),
        bill("wordless, first", "06-05", "Gasco", "", 144.19, "", "energy"),
        bill("wordless", "07-05", "Gasco", "", 144.19, "", "energy"),
        *(sale(f"dues {m}", f"{m:02}-05", "Fir", "CUSTOMER 7", 2500) for m in range(1, 13)),
    )


@pytest.mark.parametrize(
    "name",
    ["same number", "letter", "dash", "stroke", "bis", "no numbers", "reworded", "both paid"],
)
def test_the_same_document_again_is_a_duplicate(ranking, name):
    assert ranking.loc[[f"{name}, first", name], "concern"].tolist() == ["", "Duplicate"]
    reason = ranking.loc[name, "reason"]
    assert reason.startswith(f"Probably a duplicate of entry {name}, first, ")
    assert ("same document number" in reason) == (name != "no numbers")
    assert ("description" in reason) == (name != "reworded")


@pytest.mark.parametrize("name", ["other party", "other number", "short numbers", "payment 2"])
def test_another_party_or_number_is_another_event(ranking, name):
    assert ranking.loc[name, "concern"] != "Duplicate"


def test_a_month_later_it_takes_the_same_words_or_number(ranking):
    assert ranking.loc["wordless", "concern"] != "Duplicate"


def test_a_monthly_charge_under_the_customers_number_is_no_duplicate(ranking):
    assert "Duplicate" not in set(ranking["concern"].filter(like="dues"))
