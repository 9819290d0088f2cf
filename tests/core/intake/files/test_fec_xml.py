import pytest

from codetect_core import InputError

YEAR = (
    "<exercice><DateCloture>{0}-12-31</DateCloture><journal><JournalLib>Banque</JournalLib>"
    "<ecriture><EcritureNum>1</EcritureNum><EcritureDate>{0}-03-14</EcritureDate>"
    "<EcritureLib>Main-d'œuvre en €</EcritureLib>"
    "<ligne><CompteNum>512000</CompteNum><Montant>5.00</Montant><Sens>{1}</Sens></ligne>"
    "<ligne><CompteLib>Recettes</CompteLib><Montant>5.00</Montant><Sens>{2}</Sens></ligne>"
    "</ecriture></journal></exercice>"
)


def fec(years):
    start = '<?xml version="1.0" encoding="ISO-8859-15"?><comptabilite xmlns="urn:fec">'
    return f"{start}{years}</comptabilite>".encode("iso-8859-15")


def test_two_years_with_amounts_and_sides(load):
    lines = load(fec(YEAR.format(2023, "D", "C") + YEAR.format(2024, "+1", "-1"))).lines
    assert lines["amount"].tolist() == [500, -500] * 2
    assert set(lines["description"]) == {"Main-d'œuvre en €"}
    assert set(lines["journal"]) == {"Banque"}


def test_an_amount_needs_a_side(load):
    with pytest.raises(InputError, match="entry 1: Sens is ''"):
        load(fec(YEAR.format(2024, "", "C")))


@pytest.mark.parametrize("inside", ["exercice", "ecriture"])
def test_depth_is_limited_within_a_small_file(inside, load):
    with pytest.raises(InputError, match="101 levels of XML"):
        load(fec(f"<{inside}>{'<a>' * 150}{'</a>' * 150}</{inside}>"))
