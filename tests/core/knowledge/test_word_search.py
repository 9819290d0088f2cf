import re

import numpy as np
import pandas as pd
import pytest

from codetect_core import knowledge
from codetect_core.knowledge.events import WORDS
from codetect_core.knowledge.word_search import holding

PIECES = ["REV", "Avoir", "credit", "Impayé", "Saldovortrag", "冲销", "ø", "x", "_", " ", "-", "7"]


@pytest.mark.parametrize("pattern", [*WORDS.values(), knowledge.load("classes")["apart"]["words"]])
def test_words_are_found_as_by_python(pattern):
    rng = np.random.default_rng(0)
    texts = ["".join(rng.choice(PIECES, rng.integers(4))) for _ in range(500)]
    expected = [bool(re.search(pattern, knowledge.unaccented(text.lower()))) for text in texts]
    assert any(expected)
    assert holding(pd.Index(texts, dtype="str"), pattern).tolist() == expected
