"""Whether a wording names an account. That vouches even for an account that is seldom used."""

import numpy as np
import pandas as pd

from codetect_core import knowledge
from codetect_core.base.arrays import Ints, Mask
from codetect_core.priority.slips.circles import Lookup
from codetect_core.priority.slips.terms import Terms
from codetect_core.priority.wording import UNSPACED, wordings_of, words_of

STEM = 5  # letters: "repair" and "repairs" are one word
SHORTEST = 3
COMMON = 0.1  # a word in this share of the titles, such as "expenses", names none of them
FEW_TITLES = 3


class AccountWords:
    def __init__(self, terms: Terms, titles: np.ndarray) -> None:
        account, words = words_of(wordings_of(pd.Index(titles, dtype="str")))
        is_word = (words.str.len() >= SHORTEST) | words.str.contains(UNSPACED)
        stem, stems = pd.factorize(_stems(pd.Index(words)))
        is_rare = np.bincount(stem)[stem] <= max(FEW_TITLES, COMMON * len(titles))
        names = is_word.to_numpy() & is_rare
        self._in_title = Lookup(account[names], stem[names])
        self._stem_of_word = stems.get_indexer(_stems(terms.words))
        self._terms = terms

    def names(self, wording: Ints, account: Ints) -> Mask:
        row, word = self._terms.words_in(wording)
        stem = self._stem_of_word[word]
        is_hit = self._in_title.find(account[row], stem) >= 0
        return np.bincount(row[is_hit], minlength=len(wording)) > 0


def _stems(words: pd.Index) -> pd.Index:
    return knowledge.all_unaccented(words.str[:STEM])
