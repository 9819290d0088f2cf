"""The ranking: its order, and the frame that users see."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, first_rows, groups, sort_order
from codetect_core.base.errors import InputError
from codetect_core.results.analysis import Analysis

SCORES = ["surprise", "code_length"]
ROWS_AT_ONCE = 50_000


class Ranking:
    """Highest score first; equal scores go by code length, then by id."""

    def __init__(self, analysis: Analysis, by: str = "surprise") -> None:
        if by not in [*SCORES, *analysis.parts]:
            raise InputError(f"Rank by {', '.join([*SCORES, *analysis.parts])}, not by {by!r}.")
        self.analysis, self.by = analysis, by
        self.order = order_by(analysis, by)
        self.rank = np.empty(len(self.order), np.int64)
        self.rank[self.order] = np.arange(1, len(self.order) + 1)

    def frames(self, graphs: Ints) -> Iterator[pd.DataFrame]:
        for start in range(0, max(1, len(graphs)), ROWS_AT_ONCE):
            yield self.frame(graphs[start : start + ROWS_AT_ONCE])

    def frame(self, graphs: Ints | None = None) -> pd.DataFrame:
        """The given graphs in the given order, or all in rank order."""
        analysis = self.analysis
        graphs = self.order if graphs is None else graphs
        facts = analysis.dataset.graphs.take(graphs).reset_index(drop=True)
        scores = analysis.patterns.drop(columns=["outline", "largest_part"])
        scores = scores.take(analysis.pattern_of_graph[graphs]).reset_index(drop=True)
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
    if score not in analysis.orders:
        analysis.orders[score] = _order_by(analysis, score)
    return analysis.orders[score]


def _order_by(analysis: Analysis, score: str) -> Ints:
    keys = [-analysis.patterns[name].to_numpy() for name in (score, "code_length")]
    place = groups(*(np.unique(key, return_inverse=True)[1] for key in keys))[0]
    return sort_order(place[analysis.pattern_of_graph])


def folded(analysis: Analysis, graphs: Ints) -> Ints:
    """The first of these graphs from each group with the same nodes and edges."""
    return _first_of_each(graphs, analysis.pattern_of_graph[graphs], len(analysis.patterns))


def _first_of_each(graphs: Ints, group: Ints, n_groups: int) -> Ints:
    first = first_rows(group, n_groups)
    return graphs[np.sort(first[first < len(graphs)])]


def distinct_points(ranking: Ranking, graphs: Ints, steps: int = 80) -> Ints:
    """The first graph in each cell of a grid of size against score: all that a chart can show."""
    analysis = ranking.analysis
    cell = np.zeros(len(analysis.patterns), np.int64)
    for axis in np.log1p(analysis.patterns["edges"]), analysis.patterns[ranking.by]:
        cell = cell * (steps + 1) + (axis.to_numpy() * steps / (axis.max() or 1)).astype(np.int64)
    return _first_of_each(graphs, cell[analysis.pattern_of_graph[graphs]], (steps + 1) ** 2)
