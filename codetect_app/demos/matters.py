"""What was planted in a demo, and the ranks it got. This is the only reader of the answers."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from codetect_app.assets.paths import DEMO_DATA
from codetect_app.demos.catalog import Demo
from codetect_core.base.arrays import Ints
from codetect_core.priority.verdicts import plain_name
from codetect_core.results.ranking import Ranking

FIRST = 20  # a matter that ranks below these counts as missed
DAYS_AROUND = 3


@dataclass(frozen=True)
class Matter:
    """Something to be found, with its graphs and their ranks, best first."""

    name: str
    explanation: str
    graphs: list[int]  # none where the demo was run again without them
    ranks: list[int]

    @property
    def best_rank(self) -> float:
        return self.ranks[0] if self.ranks else np.inf

    @property
    def is_caught(self) -> bool:
        return self.best_rank <= FIRST


def planted_matters(demo: Demo, ranking: Ranking) -> list[Matter]:
    """Best rank first. Answers that share their name and explanation are one matter."""
    answers = pd.read_csv(DEMO_DATA / f"{demo.stem}_answers.csv", dtype=str, index_col=0)
    matters = []
    for (name, explanation), rows in answers.groupby(["scheme", "explanation"]):
        found = [ranking.analysis.dataset.find(graph_id) for graph_id in rows.index]
        graphs = [graph for graph in found if graph is not None]
        matters.append(_matter(plain_name(name), explanation, graphs, ranking))
    return sorted(matters, key=lambda matter: matter.best_rank)


def known_events(demo: Demo, ranking: Ranking) -> list[Matter]:
    """In date order, each named by its date, with the graphs of the days around it."""
    events = pd.read_csv(DEMO_DATA / f"{demo.stem}_events.csv").to_numpy()
    return [
        _matter(day, event, _near(np.datetime64(day), ranking).tolist(), ranking)
        for day, event in events
    ]


def _near(day: np.datetime64, ranking: Ranking) -> Ints:
    dates = ranking.analysis.dataset.graphs["date"].to_numpy()
    return np.flatnonzero(abs(dates - day) <= np.timedelta64(DAYS_AROUND, "D"))


def _matter(name: str, explanation: str, graphs: list[int], ranking: Ranking) -> Matter:
    graphs = sorted(graphs, key=ranking.rank.__getitem__)
    return Matter(name, explanation, graphs, ranking.rank[graphs].tolist())


def tally(matters: list[Matter], ranking: Ranking) -> str:
    """Catches, misses and false alarms."""
    dataset = ranking.analysis.dataset
    first = min(FIRST, len(dataset))
    caught = sum(matter.is_caught for matter in matters)
    planted = sum(rank <= first for matter in matters for rank in matter.ranks)
    return (
        f"The first {first} of {dataset.words.count(len(dataset))} catch {caught} of the "
        f"{len(matters)} planted matters. "
        f"Nothing was planted in {first - planted} of those {first}."
    )


def usual_rank(events: list[Matter], ranking: Ranking) -> float:
    """The median best rank around any day from the first event to the last.

    A random order would flatter the ranking, since the events fall in busy months.
    """
    days = pd.date_range(events[0].name, events[-1].name)
    around = [_near(day, ranking) for day in days.to_numpy()]
    best = [ranking.rank[graphs].min() for graphs in around if len(graphs)]
    return float(np.median(best)) if best else np.nan
