"""What an import produces: the graphs, the rows that they come from, and a record of the intake."""

from bisect import bisect_left
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from codetect_core.arrays import Ints, first_rows, offsets
from codetect_core.graphs.database import GraphDatabase
from codetect_core.graphs.names import name_use
from codetect_core.tables.mapping import Mapping


def no_rows() -> pd.DataFrame:
    return pd.DataFrame({"file": [], "row": [], "reason": []}).astype(
        {"file": "str", "row": "int64", "reason": "str"}
    )


@dataclass(frozen=True, eq=False)
class Intake:
    """Rows read = rows used + rows set aside."""

    files: list[tuple[str, int, str]] = field(default_factory=list)  # name, bytes, SHA-256
    rows_read: int = 0
    set_aside: pd.DataFrame = field(default_factory=no_rows)
    notes: list[str] = field(default_factory=list)
    mapping: Mapping = field(default_factory=Mapping)  # with every guess settled
    accounts: pd.DataFrame = field(default_factory=pd.DataFrame)  # see `type_accounts`
    # The summary of the whole population, if the dataset is only the head of its ranking.
    population: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Words:
    """What the things in a database are called."""

    graph: str
    graphs: str
    node: str
    nodes: str
    label: str
    edge: str

    def count(self, n: int) -> str:
        return f"{n:,} {self.graph if n == 1 else self.graphs}"


LEDGER_WORDS = Words("entry", "entries", "account", "accounts", "account type", "flow")
GRAPH_WORDS = Words("graph", "graphs", "node", "nodes", "label", "edge")


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """Graphs are in the order of their ids, and `lines` in the order of their graphs.

    A ledger's lines have `graph`, `node` (a catalog row) and `amount` (minor units, debits
    positive). Other lines have `graph`, `source`, `target` and `multiplicity`. All have `file`
    and `row`, and whichever descriptive columns the input had.
    """

    is_ledger: bool
    database: GraphDatabase
    graphs: pd.DataFrame  # id, date, amount, description
    lines: pd.DataFrame
    decimals: int = 2
    intake: Intake = field(default_factory=Intake)

    def __len__(self) -> int:
        return len(self.graphs)

    def __repr__(self) -> str:
        from codetect_core.completeness import summary_text  # it imports this module

        return summary_text(self)

    @property
    def words(self) -> Words:
        return LEDGER_WORDS if self.is_ledger else GRAPH_WORDS

    @cached_property
    def is_dated(self) -> bool:
        return bool(self.graphs["date"].notna().any())

    @cached_property
    def names_persist(self) -> bool:
        """Whether a name means the same node in every graph, as an account's number does."""
        return self.is_ledger or name_use(self.database).persist

    @cached_property
    def line_start(self) -> Ints:
        return offsets(np.bincount(self.lines["graph"], minlength=len(self)))

    def lines_of(self, graph: int) -> pd.DataFrame:
        return self.lines.iloc[self.line_start[graph] : self.line_start[graph + 1]]

    def find(self, graph_id: str) -> int | None:
        ids = self.graphs["id"].array
        graph = bisect_left(ids, graph_id)
        return graph if graph < len(ids) and ids[graph] == graph_id else None

    def find_all(self, ids: pd.Series) -> Ints:
        """The graph with each id, or -1."""
        codes, distinct = pd.factorize(ids)
        found = np.full(len(distinct), -1)
        if len(distinct):
            wanted = pa.array(distinct, pa.large_string())
            places = (
                pc.index_in(pa.array(self.graphs["id"]), value_set=wanted).fill_null(-1).to_numpy()
            )
            found[places[places >= 0]] = np.flatnonzero(places >= 0)
        return found[codes]


def describe_graphs(ids: pd.Index, lines: pd.DataFrame) -> pd.DataFrame:
    """One row per graph, with its earliest date and its first description."""
    graph = lines["graph"].to_numpy()
    dates = np.full(len(ids), np.datetime64("NaT"), "datetime64[s]")
    if "date" in lines:
        seconds = lines["date"].to_numpy("datetime64[s]")
        known, never = ~np.isnat(seconds), np.iinfo(np.int64).max
        earliest = np.full(len(ids), never)
        np.minimum.at(earliest, graph[known], seconds[known].view(np.int64))
        dates = np.where(earliest == never, dates, earliest.view("datetime64[s]"))
    graphs = pd.DataFrame({"id": ids, "date": dates, "amount": np.nan, "description": ""})
    if "description" in lines:
        written = np.flatnonzero(lines["description"] != "")
        first = np.append(written, -1)[first_rows(graph[written], len(ids))]
        graphs["description"] = lines["description"].array.take(first, allow_fill=True).fillna("")
    return graphs


def place(lines: pd.DataFrame, position: int) -> str:
    """Where a line stands in the input, for messages."""
    return f"{lines['file'].iloc[position]}, row {lines['row'].iloc[position]}"
