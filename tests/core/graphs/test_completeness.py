import pytest

from tests.samples import HEAD, PAIR


@pytest.mark.parametrize("name", ["1.23E+11", "１２"])
def test_an_id_that_looks_altered_is_pointed_out(name, load):
    assert f"The id {name!r}" in str(load(HEAD + PAIR.format(name, "", 5)))
