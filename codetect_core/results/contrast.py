"""What sets a period apart from those before it: the motifs and nodes whose counts moved most."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask, sums
from codetect_core.base.remembering import remembered
from codetect_core.results.analysis import Analysis
from codetect_core.results.ranking import order_by
from codetect_core.results.timeline import scores_by_period

LOOK_BACK = {"Day": 60, "Week": 12, "Month": 6}  # periods, of those that have any graph
LEAST_FACTOR = 1.5  # between a count and its earlier mean
LEAST_EVIDENCE = 2.0  # a log likelihood ratio of 2 is about two standard deviations


@dataclass(frozen=True, kw_only=True)
class Contrast:
    """Both frames have `now` and `before`, which is a total. The clearest rises come first."""

    graphs: Ints  # of the period, in rank order
    earlier_periods: int
    motifs: pd.DataFrame  # by row of the motifs: graphs that use it
    nodes: pd.DataFrame  # by name, with `title`: entries with the account, or edges at the node


@remembered
def contrast(analysis: Analysis, score: str, period: str, position: int) -> Contrast:
    """For the period at this position in `scores_by_period`."""
    periods = scores_by_period(analysis, score, period)
    earlier = min(position, LOOK_BACK[period])
    starts, ends = (periods[name].to_numpy("datetime64[D]") for name in ("start", "end"))
    days = analysis.dataset.graphs["date"].to_numpy("datetime64[D]")
    now = (days >= starts[position]) & (days <= ends[position])
    before = (days >= starts[position - earlier]) & (days < starts[position])

    motifs = pd.DataFrame(
        {"now": _motif_counts(analysis, now), "before": _motif_counts(analysis, before)}
    )
    # Where each day is one graph, many motifs tie. The larger one says more.
    motifs = motifs.take(np.argsort(-analysis.motifs["nodes"].to_numpy(), kind="stable"))
    nodes = analysis.dataset.database.catalog.assign(
        now=_node_counts(analysis, now), before=_node_counts(analysis, before)
    )
    nodes = nodes.groupby("name").agg({"title": "first", "now": "sum", "before": "sum"})
    order = order_by(analysis, score)
    return Contrast(
        graphs=order[now[order]],
        earlier_periods=earlier,
        motifs=_moved(motifs, earlier),
        nodes=_moved(nodes if analysis.dataset.names_persist else nodes.iloc[:0], earlier),
    )


def _motif_counts(analysis: Analysis, among: Mask) -> Ints:
    layouts = analysis.per_graph("layout")
    per_layout = np.bincount(layouts[among], minlength=analysis.patterns["layout"].max() + 1)
    layout, motif = analysis.uses["layout"].to_numpy(), analysis.uses["motif"].to_numpy()
    return sums(motif, per_layout[layout], len(analysis.motifs))


def _node_counts(analysis: Analysis, among: Mask) -> Ints:
    database = analysis.dataset.database.take(np.flatnonzero(among))
    size = len(database.catalog)
    if analysis.dataset.is_ledger:
        return np.bincount(database.node, minlength=size)
    source, target = (database.node[end] for end in database.edge_ends())
    received = database.multiplicity * (source != target)  # a loop counts once
    return sums(source, database.multiplicity, size) + sums(target, received, size)


def _moved(counts: pd.DataFrame, earlier_periods: int) -> pd.DataFrame:
    """The rows whose count is unlikely for a Poisson variable with the earlier mean."""
    if not earlier_periods:
        return counts.iloc[:0]
    now = counts["now"].to_numpy()
    expected = np.maximum(counts["before"].to_numpy(), 0.5) / earlier_periods  # never quite zero
    evidence = now * np.log(np.maximum(now, 1) / expected) - (now - expected)
    rose, fell = now >= LEAST_FACTOR * expected, now * LEAST_FACTOR <= expected
    order = np.lexsort([-evidence, fell])
    is_clear = (rose | fell) & (evidence >= LEAST_EVIDENCE)
    return counts.take(order[is_clear[order]])
