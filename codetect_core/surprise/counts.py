"""How many graphs show each fact. Tallies of separate partitions add up to that of the whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, groups, packed, sums
from codetect_core.base.documents import require

KEY = ["first", "second", "level"]
COLUMNS = {"first": "str", "second": "str", "level": "int64", "graphs": "int64"}
NO_WORD = pd.Index([""], dtype="str")


class Facts(NamedTuple):
    """Rows of one kind of fact. `first` and `second` are positions in `words`, or -1."""

    words: pd.Index
    first: Ints
    second: Ints
    level: Ints

    @classmethod
    def of(
        cls, words: pd.Index, first: Ints, second: Ints | None = None, level: Ints | None = None
    ) -> "Facts":
        none = np.full(len(first), -1)
        return cls(
            words, first, none if second is None else second, none if level is None else level
        )


def count_graphs(facts: Facts, pattern: Ints, copies: Ints) -> pd.DataFrame:
    """A graph counts once for a fact, however often it shows it."""
    words = facts.words.astype("str").append(NO_WORD).array
    place = np.argsort(words.argsort())  # so that the table is in the order of the alphabet
    key = packed(place[facts.first], place[facts.second], facts.level)
    _, once = groups(pattern, key)
    fact, first = groups(key[once])
    rows = once[first]
    columns = {
        "first": words.take(facts.first[rows]),
        "second": words.take(facts.second[rows]),
        "level": facts.level[rows].astype(np.int64),
        "graphs": sums(fact, copies[pattern[once]], len(rows)),
    }
    return pd.DataFrame(columns, copy=False)


@dataclass(frozen=True, eq=False)
class Tally:
    graphs: int
    is_ledger: bool
    by_name: bool  # whether nodes are counted by name as well as by label
    tables: dict[str, pd.DataFrame]  # per kind of fact: first, second, level, graphs

    def look_up(self, kind: str, facts: Facts) -> Ints:
        """The graphs that show each of these facts, or 0."""
        table = self.tables[kind]
        words = facts.words.append(NO_WORD)
        # One past the last word stands for "none", and -1 for a word that these graphs lack.
        first = words.get_indexer(table["first"])
        second = words.get_indexer(table["second"])
        usable = (first >= 0) & (second >= 0)
        keys = packed(
            np.append(first, facts.first % len(words)),
            np.append(second, facts.second % len(words)),
            np.append(table["level"], facts.level),
        )
        known, asked = np.split(keys, [len(table)])
        found = pd.Index(known[usable]).get_indexer(asked)
        return np.append(table["graphs"].to_numpy()[usable], 0)[found]

    def equals(self, other: "Tally") -> bool:
        tables = (table.equals(other.tables[kind]) for kind, table in self.tables.items())
        return self.graphs == other.graphs and all(tables)

    def to_document(self) -> dict[str, Any]:
        tables = {
            kind: {name: table[name].tolist() for name in COLUMNS}
            for kind, table in self.tables.items()
        }
        return vars(self) | {"tables": tables}

    @classmethod
    def from_document(cls, document: Any, kinds: Sequence[str]) -> "Tally":
        tables = {kind: _table(document["tables"][kind]) for kind in kinds}
        graphs = int(document["graphs"])
        for table in tables.values():
            require(bool(table["graphs"].between(1, graphs).all()), "a count is out of range")
            require(not table.duplicated(KEY).any(), "a fact is counted twice")
        require(graphs > 0, "it counts no graphs")
        return cls(graphs, bool(document["is_ledger"]), bool(document["by_name"]), tables)


def _table(columns: Any) -> pd.DataFrame:
    typed = {name: pd.array(columns[name], kind) for name, kind in COLUMNS.items()}
    return pd.DataFrame(typed, copy=False)


def add_up(parts: Sequence[Tally]) -> Tally:
    tables = {
        kind: pd.concat([part.tables[kind] for part in parts]).groupby(KEY, as_index=False).sum()
        for kind in parts[0].tables
    }
    return Tally(sum(part.graphs for part in parts), parts[0].is_ledger, parts[0].by_name, tables)
