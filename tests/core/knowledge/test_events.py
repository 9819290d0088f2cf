import re

import numpy as np
import pytest

from codetect_core import knowledge
from codetect_core.knowledge.account_kinds import KINDS
from codetect_core.knowledge.events import WORDS, kind_bits, kind_set

KEYS = {
    "ordinary": {"name", "reverse", "debit", "credit", "beside", "listed", "route"},
    "senseless": {"name", "why", "debit", "credit", "unless", "either_way"},
}


def test_each_kind_has_a_bit_of_its_own():
    bits = kind_bits(np.array(KINDS)).tolist()
    assert len(set(bits)) == len(KINDS)
    assert bits[1:] == [kind_set(kind) for kind in KINDS[1:]]  # the first is the unknown one


@pytest.mark.parametrize("table", KEYS)
def test_no_key_of_the_table_is_misspelt_and_so_ignored(table):
    assert {key for row in knowledge.load("events")[table] for key in row} == KEYS[table]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Cancels duplicate", {"correction"}),
        ("Extourne écriture 12", {"correction"}),
        ("Rättelse", {"correction"}),
        ("Credit note 4", {"credit", "credit_note"}),
        ("ACH credit", {"credit_note"}),
        ("Avoir n° 7", {"credit"}),
        ("Rückzahlung", {"credit"}),
        ("Revenue for May", set()),
        ("Corridor lamps", set()),
        ("Regular cleaning", set()),
        ("Preferred supplier", set()),
    ],
)
def test_the_words_of_a_correction_or_a_credit(text, expected):
    found = {name for name, words in WORDS.items() if re.search(words, knowledge.folded(text))}
    assert found == expected
