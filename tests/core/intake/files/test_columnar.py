import pandas as pd
import pytest

from codetect_core import InputError


def test_parquet_with_damaged_text_is_explained(load):
    data = pd.DataFrame({"account": ["Cash"]}).to_parquet(compression=None)
    with pytest.raises(InputError, match="damaged"):
        load(data.replace(b"Cash", b"Ca\xffh"))
