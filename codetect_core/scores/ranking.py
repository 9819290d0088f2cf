"""The ranking: order, filters and the frame that users see."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from codetect_core.analysis import Analysis
from codetect_core.arrays import Ints, Mask, first_rows, groups, sort_order
from codetect_core.dataset import Dataset
from codetect_core.errors import InputError

SCORES = ["surprise", "code_length"]


class Ranking:
    """Highest score first; equal scores go by code length, then by id."""

    def __init__(self, analysis: Analysis, by: str = "surprise") -> None:
        if by not in [*SCORES, *analysis.parts]:
            raise InputError(f"Rank by {', '.join([*SCORES, *analysis.parts])}, not by {by!r}.")
        self.analysis, self.by = analysis, by
        self.order = order_by(analysis, by)
        self.rank = np.empty(len(self.order), np.int64)
        self.rank[self.order] = np.arange(1, len(self.order) + 1)

    def frame(self, graphs: Ints | None = None) -> pd.DataFrame:
        """The given graphs in the given order, or all in rank order."""
        analysis = self.analysis
        graphs = self.order if graphs is None else graphs
        facts = analysis.dataset.graphs.take(graphs).reset_index(drop=True)
        scores = analysis.patterns.take(analysis.pattern_of_graph[graphs]).reset_index(drop=True)
        rarest, motifs = scores["rarest_motif"].to_numpy(), analysis.motifs
        names = pd.concat([motifs["motif"] + ": " + motifs["description"], pd.Series([""])])
        searched = scores["size_reached"]
        return pd.DataFrame(
            {
                "rank": self.rank[graphs],
                "id": facts["id"],
                "score": scores[self.by],
                "code_length": scores["code_length"],
                "surprise": scores["surprise"],
                "reason": scores["reason"],
                "date": facts["date"],
                "amount": facts["amount"],
                "description": facts["description"],
                "nodes": scores["nodes"],
                "edges": scores["edges"],
                "like_it": scores["copies"],
                **{part: scores[part] for part in analysis.parts},
                "rarest_motif": names.astype("str").array.take(rarest),
                "rarest_motif_graphs": np.append(motifs["graphs"].to_numpy(np.int64), 0)[rarest],
                "searched_to": searched.where(searched > 0, analysis.model.settings.max_motif_size),
            }
        )


def order_by(analysis: Analysis, score: str) -> Ints:
    keys = [-analysis.patterns[name].to_numpy() for name in (score, "code_length")]
    place = groups(*(np.unique(key, return_inverse=True)[1] for key in keys))[0]
    return sort_order(place[analysis.pattern_of_graph])


def folded(analysis: Analysis, graphs: Ints) -> Ints:
    """The first of these graphs from each group with the same nodes and edges."""
    first = first_rows(analysis.pattern_of_graph[graphs], len(analysis.patterns))
    return graphs[np.sort(first[first < len(graphs)])]


def distinct_points(ranking: Ranking, graphs: Ints, steps: int = 80) -> Ints:
    """The first graph in each cell of a grid of size against score: all that a chart can show."""
    analysis = ranking.analysis
    cell = np.zeros(len(analysis.patterns), np.int64)
    for axis in np.log1p(analysis.patterns["edges"]), analysis.patterns[ranking.by]:
        cell = cell * (steps + 1) + (axis.to_numpy() * steps / (axis.max() or 1)).astype(np.int64)
    first = first_rows(cell[analysis.pattern_of_graph[graphs]], (steps + 1) ** 2)
    return graphs[np.sort(first[first < len(graphs)])]


@dataclass(frozen=True)
class Filter:
    text: str = ""
    first_date: date | None = None
    last_date: date | None = None
    labels: tuple[str, ...] = ()
    min_amount: float | None = None
    max_amount: float | None = None
    motif: int | None = None
    patterns: tuple[int, ...] = ()
    like: str = ""  # the id of an example of those patterns

    def describe(self, analysis: Analysis) -> str:
        parts = [
            self.text and f"containing “{self.text}”",
            self.first_date and f"from {self.first_date}",
            self.last_date and f"up to {self.last_date}",
            self.labels and f"with {' or '.join(self.labels)}",
            self.min_amount is not None and f"at least {self.min_amount:,.2f}",
            self.max_amount is not None and f"at most {self.max_amount:,.2f}",
            self.patterns and f"like {self.like}",
            self.motif is not None
            and "using motif {motif} ({description})".format(**analysis.motifs.iloc[self.motif]),
        ]
        return ", ".join(part for part in parts if isinstance(part, str) and part)

    def mask(self, analysis: Analysis) -> Mask:
        dataset = analysis.dataset
        keep = np.ones(len(dataset), bool)
        days = dataset.graphs["date"].to_numpy("datetime64[D]")
        if self.first_date:
            keep &= days >= np.datetime64(self.first_date)
        if self.last_date:
            keep &= days <= np.datetime64(self.last_date)
        if self.min_amount is not None:
            keep &= dataset.graphs["amount"].to_numpy() >= self.min_amount
        if self.max_amount is not None:
            keep &= dataset.graphs["amount"].to_numpy() <= self.max_amount
        if self.labels:
            keep &= _with_nodes(dataset, dataset.database.catalog["label"].isin(self.labels))
        if self.motif is not None:
            keep &= analysis.uses_motif(self.motif)
        if self.patterns:
            keep &= np.isin(analysis.pattern_of_graph, self.patterns)
        if self.text.strip():
            keep &= _with_text(dataset, self.text.strip())
        return keep


def _with_nodes(dataset: Dataset, in_catalog: pd.Series) -> Mask:
    database = dataset.database
    hits = np.flatnonzero(in_catalog.to_numpy()[database.node])
    found = np.zeros(len(dataset), bool)
    found[np.searchsorted(database.node_start, hits, side="right") - 1] = True
    return found


def _with_text(dataset: Dataset, text: str) -> Mask:
    def holds(column: pd.Series) -> pd.Series:
        return column.str.contains(text, case=False, regex=False)

    found = holds(dataset.graphs["id"]).to_numpy(copy=True)
    found |= _with_nodes(dataset, holds(dataset.database.catalog["title"]))
    for column in dataset.lines.columns.intersection(["description", "user", "journal"]):
        found[dataset.lines["graph"][holds(dataset.lines[column])]] = True
    return found
