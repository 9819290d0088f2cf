import pytest

from codetect_core.storage.client_files import is_foreign
from tests.conftest import ROOT


@pytest.mark.parametrize(
    "name", ["datev_skr49.csv", "sie4.se", "saft_financial.xml", "html_table.xls", "quickbooks.iif"]
)
def test_ledgers_of_other_formats_are_recognised(name):
    assert is_foreign(ROOT / "tests" / "cases" / name)


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"old",
        bytes(range(256)),
        b"file,row,reason\nj.csv,1,Above the header\nj.csv,9,A total\n",
        b"account,name,opening,debits,credits,closing,difference\n1000,Cash,1.00,2.00,0.00,3.00,0\n",
        b"\xef\xbb\xbfrank,id,date,amount\n1,E1,2024-01-01,5.00\n",
    ],
)
def test_earlier_outputs_and_scraps_are_not(data, tmp_path):
    (tmp_path / "r.csv").write_bytes(data)
    assert not is_foreign(tmp_path / "r.csv")
