"""Which columns hold the party, the reference and the clearing mark.

A heading proposes a column, and its values can refute that: a wrong guess is worse than none.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from codetect_core import knowledge
from codetect_core.graphs.mapping import PARTY_ROLES, Mapping
from codetect_core.intake.ledger.journal import Journal
from codetect_core.intake.ledger.party_values import personal_account_columns, values_of
from codetect_core.intake.tables.contents import determines, holds_dates, holds_words
from codetect_core.intake.tables.guess import resolve
from codetect_core.intake.tables.names import export_of, find_column, named
from codetect_core.intake.tables.table import Columns, is_blank

LINES_JUDGED = 20_000
NEARLY_ALL = 0.95
MOST_TICKS = 2  # values in a column that only says yes or no
ENOUGH_ENTRIES = 5  # to say that a value is on most entries
ENOUGH_TO_RECUR = 20  # entries, among which some party would come back
SHARED_ROLES = ["entry", "description"]  # whose columns can have one of these roles as well


def party_columns(journal: Journal, given: Mapping, whole: bool = True) -> Columns:
    """Where the journal is not `whole`, a column that is empty here may be filled elsewhere."""
    columns = {}
    for role in PARTY_ROLES:
        if role in given.columns:
            columns[role] = resolve(journal.table, role, given.columns[role], key_parts=())
        else:
            columns[role] = _guess(journal, role, whole)
    return columns


def _guess(journal: Journal, role: str, whole: bool) -> list[str]:
    table = journal.table
    if role == "party" and (personal := personal_account_columns(journal)):
        return [own for own in personal if not whole or not _Column(journal, role, own).is_empty]
    taken = {
        name
        for other, names in journal.mapping.columns.items()
        for name in names
        if other not in SHARED_ROLES
    }

    def candidates(names: list[str]) -> list[_Column]:
        columns = [_Column(journal, role, name) for name in names if name not in taken]
        return [own for own in columns if not (whole and own.is_empty)]

    listed = export_of(table)[1].get("columns", {}).get(role, [])
    of_export = [name for choice in listed if (name := find_column(table, choice))]
    if of_export:
        return [own.name for own in candidates(of_export) if not own.copies_the_account()]

    headings = named(table, "parties", role)
    if role == "party":
        headings += named(table, "parties", "party_code")
    found = candidates(list(dict.fromkeys(headings)))
    if not table.stated:  # an audit file's fields mean what its standard says
        found = [own for own in found if own.is_empty or own.is_credible()]
    vague = candidates(named(table, "parties", f"{role}_otherwise"))
    vague = [own for own in vague if own.name not in headings and not own.is_empty]
    vague = [own for own in vague if own.is_credible()]
    if role == "party":
        found += [own for own in vague if own.names_parties(found)][:1]
    else:
        found += [own for own in vague if own.numbers_documents()][:1]
    if role == "match":  # the marks of two columns could clash
        found = sorted(found, key=lambda own: own.is_empty)[:1]
    return [own.name for own in found]


@dataclass(frozen=True, eq=False)
class _Column:
    """A column that is proposed for a role."""

    journal: Journal
    role: str
    name: str

    @cached_property
    def values(self) -> pd.Series:
        return values_of(self.journal, self.role, self.name)

    @cached_property
    def filled(self) -> pd.DataFrame:
        """The first lines on which the column says something."""
        lines = self.journal.lines.filter(["entry", "account", "account_name"])
        rows = np.flatnonzero(~is_blank(self.values))[:LINES_JUDGED]
        return lines.take(rows).assign(value=self.values.take(rows))

    @property
    def is_empty(self) -> bool:
        return self.filled.empty

    @cached_property
    def is_on_every_line(self) -> bool:
        return bool((self.values != "").mean() >= NEARLY_ALL)

    def is_credible(self) -> bool:
        if self.copies_the_account() or self._follows_the_account() or self._is_constant():
            return False
        if self.role == "reference":
            return True
        if self._copies("entry") or self._is_the_key() or self._holds_ticks():
            return False
        if self.role == "match":
            has_marks = self.filled["value"].nunique() > MOST_TICKS
            return has_marks and not holds_dates(self.filled["value"])
        return True

    def copies_the_account(self) -> bool:
        return self._copies("account") or self._copies("account_name")

    def names_parties(self, others: list["_Column"]) -> bool:
        """A bare "Name" may as well be a line's id, an entry's number or its text."""
        value, entries = self.filled["value"], self.filled["entry"].nunique()
        if not holds_words(value) or self._is_new_on_every_line():
            return False
        if beside := [own for own in others if not own.is_empty]:
            return any(self._spells_out(own) for own in beside)
        return entries < ENOUGH_TO_RECUR or value.nunique() < NEARLY_ALL * entries

    def numbers_documents(self) -> bool:
        """A bare "Number" may as well count the file's rows, or the lines of each entry."""
        if self._is_the_key() or self._is_new_on_every_line():
            return False
        entries = self.filled["entry"].nunique()
        most_entries = self.filled.groupby("value")["entry"].nunique().max()
        return bool(most_entries == 1 or most_entries <= entries / 2)

    def _copies(self, column: str) -> bool:
        if column not in self.filled:
            return False
        return bool((self.filled["value"] == self.filled[column]).mean() >= NEARLY_ALL)

    def _follows_the_account(self) -> bool:
        """As the account's name does, where a party would be the same all through an entry."""
        value = self.filled["value"]
        return (
            self.is_on_every_line
            and determines(self.filled["account"], value)
            and not determines(self.filled["entry"], value)
        )

    def _is_constant(self) -> bool:
        """As the name of the firm itself is. Under the heading "party" it is a sole supplier."""
        if self.name == "party":
            return False
        has_one_value = self.is_on_every_line and self.filled["value"].nunique() == 1
        return has_one_value and self.filled["entry"].nunique() >= ENOUGH_ENTRIES

    def _is_the_key(self) -> bool:
        return self.name in self.journal.mapping.columns["entry"][-1:]

    def _is_new_on_every_line(self) -> bool:
        return self.is_on_every_line and self.filled["value"].is_unique

    def _holds_ticks(self) -> bool:
        ticks = knowledge.load("words")["ticks"]
        return all(knowledge.folded(value) in ticks for value in self.filled["value"].unique())

    def _spells_out(self, codes: "_Column") -> bool:
        """Whether this is the name that goes with each of those codes."""
        if codes.name not in named(self.journal.table, "parties", "party_code"):
            return False
        names = self.values.take(codes.filled.index)
        return bool((names != "").any()) and determines(codes.filled["value"], names)
