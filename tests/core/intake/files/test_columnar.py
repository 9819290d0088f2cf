import pandas as pd
import pytest

from codetect_core import InputError, read


def test_parquet_with_damaged_text_is_explained(load):
    data = pd.DataFrame({"account": ["Cash"]}).to_parquet(compression=None)
    with pytest.raises(InputError, match="damaged"):
        load(data.replace(b"Cash", b"Ca\xffh"))


@pytest.mark.parametrize("kind", ["float16", "float32"])
def test_narrow_floats(kind, tmp_path):
    frame = pd.DataFrame({"entry": 1, "account": ["A", "B"], "amount": [0.25, -0.25], "other": 0.1})
    frame = frame.astype({"amount": kind, "other": kind})
    frame.to_parquet(tmp_path / "j.parquet")
    for source in frame, tmp_path / "j.parquet":
        assert read(source).summary()["Total debits"] == "0.25"


def test_a_float_keeps_its_three_decimals_as_an_amount_and_as_an_account():
    frame = pd.DataFrame({"entry": 1, "account": [572.001, 700.001], "amount": [1.234, -1.234]})
    assert read(frame).summary()["Total debits"] == "1.234"
    assert read(frame).intake.accounts["account"].tolist() == ["572.001", "700.001"]
