"""What a column's name says about its role."""

import re
from collections.abc import Iterable
from functools import cache

from codetect_core import knowledge
from codetect_core.intake.tables.table import Table
from codetect_core.knowledge import squeezed

UNITS = re.compile(r"\s*[(\[].*[)\]]\s*$|[\s_]+(?:in[\s_])?(?:EUR|USD|GBP|CHF|CAD|AUD)$", re.I)
PATH = re.compile(r"^\w+[ _]\w+/(.{4,})$")  # as in Journal Items/Account


@cache
def _patterns(kind: str) -> dict[str, list[re.Pattern[str]]]:
    known = knowledge.load("columns")
    return {
        role: [re.compile(pattern.replace("NO", known["number"])) for pattern in patterns]
        for role, patterns in known[kind].items()
    }


@cache
def _preference(kind: str, role: str, name: str) -> int | None:
    """Lower is better. A name is tried whole, without a unit like (EUR), and without a path."""
    for penalty, form in enumerate(dict.fromkeys([name, UNITS.sub("", name), *PATH.findall(name)])):
        letters = squeezed(form)
        for rank, pattern in enumerate(_patterns(kind)[role]):
            if pattern.fullmatch(letters):
                return 3 * rank + penalty
    return None


def named(table: Table, kind: str, role: str) -> list[str]:
    """The columns whose names suit a role, best first."""
    if role not in _patterns(kind):
        return []
    ranks = {name: _preference(kind, role, table.aliases.get(name, name)) for name in table.cells}
    return sorted((name for name in ranks if ranks[name] is not None), key=lambda n: ranks[n] or 0)


@cache
def _known_names() -> re.Pattern[str]:
    kinds = "ledger", "edges", "chart", "nodes"
    patterns = [p.pattern for kind in kinds for own in _patterns(kind).values() for p in own]
    for export in knowledge.load("exports").values():
        patterns += map(squeezed, export["marks"])
    return re.compile("|".join(f"(?:{pattern})" for pattern in patterns))


def count_known(cells: Iterable[str]) -> int:
    names = {squeezed(UNITS.sub("", cell)) for cell in cells if 0 < len(cell) < 60}
    return sum(bool(_known_names().fullmatch(name)) for name in names)


def find_column(table: Table, wanted: str) -> str | None:
    """The column of this name, whatever its case, accents and spacing."""
    if wanted in table.cells:
        return wanted
    letters = squeezed(wanted)
    return next((name for name in table.cells if letters and squeezed(name) == letters), None)
