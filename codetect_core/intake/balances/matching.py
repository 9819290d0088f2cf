"""Which of the ledger's accounts a trial balance's cells name."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

import pandas as pd

from codetect_core.knowledge import squeezed

CODE_AND_NAME = re.compile(r"([A-Za-z]{0,3}\d[\w./-]*)\s+(?:[-–·:|]\s*)?(\S.*)")
NAME_AND_CODE = re.compile(r"(\S.*?)\s*\((\w[\w./-]*)\)")


def code_and_name(text: str) -> tuple[str, str]:
    """
    >>> [code_and_name(text) for text in ("1000 · Cash", "Cash (1000)", "Cash")]
    [('1000', 'Cash'), ('1000', 'Cash'), ('Cash', '')]
    """
    if (found := CODE_AND_NAME.fullmatch(text)) and re.search(r"[^\W\d]", found[2]):
        return found[1], found[2]
    if (found := NAME_AND_CODE.fullmatch(text)) and re.search(r"\d", found[2]):
        return found[2], found[1]
    return text, ""


def _number(text: str) -> str:
    """Spreadsheets drop leading zeros, and reports add dots."""
    return squeezed(code_and_name(text)[0].removesuffix(".0")).lstrip("0")


def _unpadded(text: str) -> str:
    return _number(text).rstrip("0") if text[:1].isalnum() else ""


def _last_name(text: str) -> str:
    name = text.rpartition(":")[2].strip()
    return squeezed(code_and_name(name)[1] or name)


class Matcher:
    def __init__(self, accounts: pd.DataFrame) -> None:
        """`accounts` has the ledger's, with `account` and `name`."""
        codes = accounts["account"].tolist()
        names = [name or code for code, name in zip(codes, accounts["name"], strict=True)]
        self.codes = set(codes)
        ways: list[tuple[Callable[[str], str], list[str]]] = [
            (_number, codes),
            (_unpadded, codes),
            (squeezed, names),
            (_last_name, names),
        ]
        self._ways = [(key, _unique(list(map(key, texts)), codes)) for key, texts in ways]

    def match(self, cells: Sequence[str]) -> list[str]:
        """Each cell's account, or "". One way of spelling serves the whole column."""
        distinct = sorted(set(cells) - {""}, key=lambda text: (len(text), text))
        best = exact = {text: text for text in distinct if text in self.codes}
        for key, known in self._ways:
            # Of several spellings the longest is kept, as the shorter are its parents.
            spelling = {known.get(key(text)): text for text in distinct if text not in exact}
            found = {text: code for code, text in spelling.items() if code and code not in exact}
            # A few more matches are chance, such as the parent 41 for an absent account 4100.
            margin = 1 if key is _number else 1.2
            if len(found) + len(exact) > margin * len(best):
                best = found | exact
        return [best.get(text, "") for text in cells]


def _unique(keys: list[str], codes: list[str]) -> dict[str, str]:
    uses = Counter(keys)
    return {key: code for key, code in zip(keys, codes, strict=True) if key and uses[key] == 1}
