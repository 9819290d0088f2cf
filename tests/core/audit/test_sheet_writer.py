import pytest

from codetect_core.audit.sheet_writer import within_cell


@pytest.mark.parametrize("text", ["😀" * 16_384, "a" + "😀" * 20_000, "a" * 32_768], ids=len)
def test_a_cell_is_cut_by_utf16_units(text):
    cut = within_cell(text)
    assert 32_760 < len(cut.encode("utf-16-le")) / 2 <= 32_767
    assert cut.endswith("too long for a cell]")
    assert within_cell(cut) == cut
