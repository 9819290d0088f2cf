import pytest

from tests.samples import types


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Créances dépréciées"),
        ("cp1251", "Расчёты с поставщиками"),
        ("cp932", "売掛金と現金預金"),
        ("cp850", "Büro für Zubehör"),
    ],
)
def test_legacy_encodings(encoding, name, load):
    text = f"entry,account,amount\n1,{name},5\n1,B,-5\n"
    assert name in types(load(text.encode(encoding)))
