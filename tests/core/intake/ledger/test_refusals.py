import gzip

import pytest

from codetect_core import InputError
from tests.samples import HEAD, PAIR


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Account,Name,Debit,Credit\n10,Cash,9,\n20,Loan,,4\n30,Sales,,5\n", "trial balance"),
        ("Account,Name,Closing balance\n10,Cash,9\n20,Loan,-9\n", "trial balance"),
        ("Date,Description,Amount,Balance\n2024-01-13,Rent,-5,95\n", "bank statement"),
        ("Date,Account,Amount\n" + "2024-01-13,DE12,-5\n2024-01-14,DE12,7\n" * 2, "bank statement"),
        ("Date,Invoice No,Account,Amount\n2024-01-13,1,A,5\n2024-01-13,2,B,6\n", "one side only"),
        ("entry,account,amount\n1,A,5\n2,B,-6\n3,A,1\n", "one side only"),
        ("%PDF-1.7", "a PDF"),
        ('<?xml version="1.0"?>\n<AuditFile>', "cut short"),
        ('<?xml version="1.0"?>\n<xbrl/>', "XML file of another kind"),
        (b"\x01\x02\x03\x04" * 9, "not a text file"),
        (b"PK\x03\x04cut", "damaged"),
        (gzip.compress(HEAD.encode(), mtime=0)[:-9], "damaged"),
        (HEAD, "no rows"),
        (HEAD + PAIR.format(1, "", 0), "every amount is zero"),
        (HEAD + "1,,A,1e30,\n,,B,,5\n", "too large"),
        (HEAD + "".join(PAIR.format(d, f"24/01/{d}", 5) for d in (13, 20, 28)), "year first"),
        (HEAD + "1,,A,1,000.00,\n1,,B,,1000\n1,,B,,0\n", "row 2: it has 6 cells"),
        (HEAD + "1,,A,#REF!,\n1,,B,,5\n", "row 2: '#REF!'.*'debit'"),
        (HEAD + "1,,A,1e30,\n", "row 2: the amount is too large"),
        ("entry,account,amount,side\n1,A,5,D\n1,B,5,X\n1,B,0,C\n", "row 3: 'X'"),
        ("entry;account;amount\n1;A;1,50\n1;B;-1.5\n1;B;1.000\n", "cannot be read safely"),
        ("graph_id,source,target,multiplicity\ng,a,b,1.5\n", "row 2: '1.5'"),
    ],
)
def test_refusals_say_why(text, message, load):
    with pytest.raises(InputError, match=rf"f0\.csv.*{message}"):
        load(text)


def test_a_trial_balance_by_month_is_refused(load):
    amounts = list(enumerate([10, -1, -2, -3, -4]))
    rows = [f"2024-{month}-28,{i}00,{n * month}\n" for month in (10, 11) for i, n in amounts]
    with pytest.raises(InputError, match="trial balance"):
        load("Date,Account,Amount\n" + "".join(rows))
