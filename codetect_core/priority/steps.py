"""Work on the whole population's digest, in steps that a cluster can deal out.

Each step adds columns to the bookings or the items. `InMemory` carries the steps out in one
process, and `cluster/dealt_digest.py` on many workers, with the same results.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Protocol, TypeVar

import pandas as pd

from codetect_core.base.memory import release_memory
from codetect_core.priority.digest import Digest

T = TypeVar("T")
Table = Literal["bookings", "items"]


@dataclass(frozen=True, kw_only=True)
class Step:
    """`work` gets some of the rows, in the order of the entries' ids, and gives columns for them.

    All rows with one value of the column `by` are among them, and `work` must need no others.
    """

    table: Table
    by: str
    reads: list[str]
    work: Callable[[pd.DataFrame], pd.DataFrame]
    zero_is_none: bool = False  # then the rows with 0 need not come together


class Population(Protocol):
    def add(self, step: Step) -> None: ...

    def add_within(self, work: Callable[[Digest], tuple[Digest, T]]) -> list[T]:
        """`work` gets whole entries. It gives their new columns, and something to hand back."""

    def add_from_all(
        self, reads: list[str], work: Callable[[pd.DataFrame], tuple[pd.DataFrame, T]]
    ) -> T:
        """Likewise, but `work` gets these columns of every booking."""

    def keep_only(self, table: Table, columns: list[str]) -> None:
        """No later step reads the others."""


class InMemory:
    def __init__(self, digest: Digest) -> None:
        self.tables = {"bookings": digest.bookings, "items": digest.items}

    def add(self, step: Step) -> None:
        self._extend(step.table, step.work(self.tables[step.table][step.reads]))

    def add_within(self, work: Callable[[Digest], tuple[Digest, T]]) -> list[T]:
        added, result = work(Digest(**self.tables))
        self._extend("bookings", added.bookings)
        self._extend("items", added.items)
        return [result]

    def add_from_all(
        self, reads: list[str], work: Callable[[pd.DataFrame], tuple[pd.DataFrame, T]]
    ) -> T:
        added, result = work(self.tables["bookings"][reads])
        self._extend("bookings", added)
        return result

    def keep_only(self, table: Table, columns: list[str]) -> None:
        self.tables[table] = self.tables[table][columns].copy()

    def _extend(self, table: Table, added: pd.DataFrame) -> None:
        if len(added.columns):
            self.tables[table] = pd.concat([self.tables[table], added], axis="columns")
            release_memory()
