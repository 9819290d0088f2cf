from tests.samples import HEAD, PAIR, ids
from tests.writers import lines_of


def test_balance_decides_a_doubtful_decimal_mark(load):
    text = "entry;account;amount\n1;A;{}\n1;B;{}\n1;C;-2\n"
    assert lines_of(load(text.format("1.500", "-1.498")))[0][2] == 150_000
    assert lines_of(load(text.format("3.500", "-1.500")))[0][2] == 350
    assert lines_of(load(text.format("3.500", "-1.500"), decimal=","))[0][2] == 350_000


def test_reversals_by_negative_amounts_keep_their_ids(load):
    dataset = load(HEAD + "".join(PAIR.format(n, "", a) for n, a in enumerate([5, -5, -2])))
    assert ids(dataset) == ["0", "1", "2"]
    assert lines_of(dataset)[-1] == ("2", "B", 200)
