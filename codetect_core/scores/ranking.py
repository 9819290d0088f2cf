"""The ranking: order, filters and the frame that users see."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from codetect_core.analysis import Analysis
from codetect_core.arrays import Ints, Mask, sort_order
from codetect_core.dataset import Dataset


class Ranking:
    """Highest score first; equal scores go by id."""

    def __init__(self, analysis: Analysis, by: str = "code_length") -> None:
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
                "date": facts["date"],
                "amount": facts["amount"],
                "description": facts["description"],
                "nodes": scores["nodes"],
                "edges": scores["edges"],
                "rarest_motif": names.astype("str").array.take(rarest),
                "rarest_motif_graphs": np.append(motifs["graphs"].to_numpy(np.int64), 0)[rarest],
                "searched_to": searched.where(searched > 0, analysis.model.settings.max_motif_size),
            }
        )


def order_by(analysis: Analysis, score: str) -> Ints:
    place = np.unique(-analysis.patterns[score].to_numpy(), return_inverse=True)[1]
    return sort_order(place[analysis.pattern_of_graph])


@dataclass(frozen=True)
class Filter:
    text: str = ""
    first_date: date | None = None
    last_date: date | None = None
    labels: tuple[str, ...] = ()
    min_amount: float | None = None
    max_amount: float | None = None
    motif: int | None = None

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
