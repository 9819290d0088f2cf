"""What priority gathers from one partition of whole entries. A single process has one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask, group_totals, rows_of
from codetect_core.base.texts import texts_at
from codetect_core.graphs.database import concatenate
from codetect_core.graphs.dataset import Dataset
from codetect_core.intake.ledger.books import lines_to_graphs
from codetect_core.knowledge.events import WORDS
from codetect_core.knowledge.word_search import holding
from codetect_core.mdl.census import take_census
from codetect_core.priority.bookings import Bookings, find_bookings, kinds_of
from codetect_core.priority.digest import Digest
from codetect_core.priority.events import Events, find_events
from codetect_core.priority.opening_closing import Overrule, Start, find_apart
from codetect_core.priority.usual_bookings import Habits
from codetect_core.surprise.elements import Elements


@dataclass(frozen=True, eq=False)
class Survey:
    dataset: Dataset
    apart: Ints
    bookings: Bookings
    events: Events

    @classmethod
    def of(cls, dataset: Dataset, overrule: Overrule, start: Start | None = None) -> "Survey":
        """Without a `start`, the dataset is the whole population."""
        apart = find_apart(dataset, start or Start.of(dataset), overrule)
        bookings = find_bookings(dataset, judged=apart == 0)
        return cls(dataset, apart, bookings, find_events(bookings, kinds_of(dataset)))

    @cached_property
    def elements(self) -> Elements:
        """Of one graph per booking, as a bundle's own graph is always a surprise."""
        database, entry = self.dataset.database, self.bookings.entry
        is_bundled = group_totals(entry) > 1
        bundled = np.flatnonzero(is_bundled)
        rows = np.flatnonzero(np.append(is_bundled, False)[self.bookings.of_line])
        lines = self.dataset.lines[["node", "amount"]].take(rows)
        lines["graph"] = np.searchsorted(bundled, self.bookings.of_line[rows])
        parts = lines_to_graphs(lines.sort_values("graph"), database.catalog, len(bundled))
        graph = np.where(is_bundled, len(database) + np.cumsum(is_bundled) - 1, entry)
        return Elements(take_census(concatenate([database, parts]).take(graph)), is_ledger=True)

    def habits(self) -> Habits:
        return Habits.of(self.bookings, self.elements.tally(by_name=True))

    def digest(self, partition: int = 0) -> Digest:
        return Digest.of(self.dataset, self.bookings, self.events, partition)

    def says(self, words: str, booking: Ints) -> Mask:
        """Which of these bookings have one of these `WORDS`, such as "correction", on some line."""
        of_line, lines = self.bookings.of_line, self.dataset.lines
        rows, _ = rows_of(self.dataset.line_start, np.unique(self.bookings.entry[booking]))
        rows = rows[np.isin(of_line[rows], booking)]
        is_hit = np.zeros(len(rows), bool)
        for column in lines.columns.intersection(["description", "reference", "journal"]):
            codes, texts = pd.factorize(texts_at(lines[column], rows))
            is_hit |= holding(texts, WORDS[words])[codes]
        return np.isin(booking, of_line[rows[is_hit]])
