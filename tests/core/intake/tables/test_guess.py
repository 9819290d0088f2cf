import pytest

from tests.writers import lines_of


@pytest.mark.parametrize(
    "text",
    [
        "Entry,Account,Debit,Credit\n1,A,5.00 DR,\n1,B,5.00 CR,\n",
        "Entry,Account,Debit,Credit\n1,A,5,\n1,B,,5\n1,Entry total,5,5\n",
        "Entry,Account,,Amount,\n,Code,Name,Debit,Credit\n1,A,Aa,5,\n1,B,Bb,,5\n",
        "JE Id,Account,Currency,Entered Dr,Entered Cr,Accounted Dr,Accounted Cr\n"
        "1,A,JPY,700,,5,\n1,B,JPY,,700,,5\n",
        "Entry,Account,Currency,Debit,Credit,Debit (USD),Credit (USD)\n"
        "1,A,JPY,700,,5,\n1,B,JPY,,700,,5\n",
        "Number,Journal Items/Account,Journal Items/Debit,Journal Items/Credit\n1,A,5,0\n,B,0,5\n",
        "Particulars,Vch No.,Debit Amount,Credit Amount\nA,1,5,\nB,,,5\n",
        "Type,Nominal A/C Ref,Trans No,Net Amount\nJD,A,1,5\nJC,B,1,5\n",
    ],
)
def test_other_systems_layouts(text, load):
    assert [line[1:] for line in lines_of(load(text))] == [("A", 500), ("B", -500)]


def test_a_code_that_looks_abbreviated_makes_no_half_of_a_booking(load):
    """SAP's SKNTO is a cash discount, and no Sollkonto."""
    dataset = load("Beleg Nr,Konto,SKNTO,Betrag\n1,A,0,5\n1,B,0,-5\n")
    assert [line[1:] for line in lines_of(dataset)] == [("A", 500), ("B", -500)]
