import gzip

import pytest

from codetect_core import InputError
from codetect_core.base import limits
from tests.samples import HEAD, PAIR


@pytest.mark.parametrize("limit", ["BYTES", "UNPACKED_BYTES", "ROWS", "COLUMNS", "NODES_PER_GRAPH"])
def test_limits(limit, load, monkeypatch):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match=r"f0\.csv.*the limit is 1\b"):
        load(gzip.compress((HEAD + PAIR.format(1, "", 5)).encode()))
