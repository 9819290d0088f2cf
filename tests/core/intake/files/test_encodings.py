import pytest

from tests.samples import types


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Créances dépréciées"),
        ("cp1251", "Расчёты с поставщиками"),
        ("cp932", "売掛金と現金預金"),
        ("cp850", "Büro für Zubehör"),
        ("cp1250", "Běžný účet"),
        ("cp1250", "Sprzedaż usług"),
        ("cp1250", "Vevők"),
        ("cp1250", "Plaće"),
        ("cp1254", "Satış gelirleri"),
        ("cp1254", "Alıcılar"),
        ("mac_roman", "Créances"),
        ("mac_roman", "Büromöbel"),
        ("cp1252", "Leverandørgjeld på 5 €"),
        ("cp1252", "Prestações"),
        ("cp1252", "Größe"),
        ("cp1253", "Πελάτες εσωτερικού"),
        ("cp949", "보통예금"),
        ("cp950", "銀行存款"),
    ],
)
def test_legacy_encodings(encoding, name, load):
    text = f"entry,account,amount\n1,{name},5\n1,B,-5\n"
    assert name in types(load(text.encode(encoding)))
