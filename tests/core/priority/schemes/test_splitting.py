import pytest

from tests.books import bill, traded

PARTS = [981.10, 964.35, 992.80, 975.25, 988.40, 969.95, 996.15, 958.70]


@pytest.mark.parametrize(
    ("parties", "amounts", "is_split"),
    [
        (["Drainco"] * 8, PARTS, True),
        ("ABCDEFGH", PARTS, False),
        (["Drainco"] * 8, [981.1] * 8, False),
    ],
    ids=["one party", "eight parties", "one price"],
)
def test_a_split_purchase_is_one_partys_and_not_one_price(parties, amounts, is_split):
    bills = [
        bill(f"X{i}", f"05-{10 + i}", party, f"D{400 + i}", amount)
        for i, (party, amount) in enumerate(zip(parties, amounts, strict=True))
    ]
    ranking = traded(*bills)
    split = ranking[ranking["concern"] == "Split purchase"]
    assert sorted(split.index) == ([f"X{i}" for i in range(8)] if is_split else [])
    for reason in split["reason"]:
        assert reason.startswith("Probably one purchase of 7,826.70, split to stay under 1,000.00")
