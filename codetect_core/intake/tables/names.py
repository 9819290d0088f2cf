"""What a column's name says about its role."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache

from codetect_core import knowledge
from codetect_core.intake.tables.table import Table
from codetect_core.knowledge import squeezed

UNITS = re.compile(r"\s*[(\[].*[)\]]\s*$|[\s_]+(?:in[\s_])?(?:EUR|USD|GBP|CHF|CAD|AUD)$", re.I)


def _spelled_out(pattern: str, words: dict[str, str]) -> str:
    return knowledge.unaccented(re.sub("|".join(words), lambda word: words[word[0]], pattern))


@cache
def _patterns(kind: str) -> dict[str, list[re.Pattern[str]]]:
    known = knowledge.load("columns")
    return {
        role: [re.compile(_spelled_out(pattern, known["words"])) for pattern in patterns]
        for role, patterns in known[kind].items()
    }


@cache
def _preference(kind: str, role: str, name: str) -> int | None:
    """Lower is better. A name is tried whole, and without a unit like (EUR)."""
    for penalty, form in enumerate(dict.fromkeys([name, UNITS.sub("", name)])):
        letters = squeezed(form)
        for rank, pattern in enumerate(_patterns(kind)[role]):
            if pattern.fullmatch(letters):
                return 3 * rank + penalty
    return None


def suits(kind: str, role: str, name: str) -> bool:
    return _preference(kind, role, name) is not None


def named(table: Table, kind: str, role: str) -> list[str]:
    """The columns whose names suit a role, best first."""
    if role not in _patterns(kind):
        return []
    ranks = {name: _preference(kind, role, table.aliases.get(name, name)) for name in table.cells}
    return sorted((name for name in ranks if ranks[name] is not None), key=lambda n: ranks[n] or 0)


@cache
def _marks_of_exports() -> set[str]:
    marks = (mark for export in knowledge.load("exports").values() for mark in export["marks"])
    return {squeezed(name) for mark in marks for name in mark.split("|")}


def _is_known(letters: str) -> bool:
    kinds = "ledger", "edges", "chart", "nodes"
    patterns = (p for kind in kinds for own in _patterns(kind).values() for p in own)
    return letters in _marks_of_exports() or any(own.fullmatch(letters) for own in patterns)


def count_known(cells: Iterable[str]) -> int:
    names = {squeezed(UNITS.sub("", cell)) for cell in cells if 0 < len(cell) < 60}
    return sum(map(_is_known, names))


def without_paths(names: Iterable[str]) -> dict[str, str]:
    """Odoo starts the headings of an entry's lines with their parent field.

    >>> without_paths(["Items/Account", "Items/Debit", "Items/Credit", "Memo/Description"])
    {'Items/Account': 'Account', 'Items/Debit': 'Debit', 'Items/Credit': 'Credit'}
    """
    parts = {name: name.partition("/") for name in names if "/" in name}
    shared = Counter(parent for parent, _, _ in parts.values())
    return {
        name: own
        for name, (parent, _, own) in parts.items()
        if shared[parent] >= 3 and len(parent) > 2
    }


def find_column(table: Table, wanted: str) -> str | None:
    """The column of this name, whatever its case, accents and spacing."""
    if wanted in table.cells:
        return wanted
    letters = squeezed(wanted)
    return next((name for name in table.cells if letters and squeezed(name) == letters), None)
