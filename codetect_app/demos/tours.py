"""What each demo's tour shows and says. Every name and figure comes from the analysis."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from codetect_app.demos.catalog import Demo
from codetect_app.demos.matters import planted_matters
from codetect_core.base.remembering import remembered
from codetect_core.priority.verdicts import plain_name
from codetect_core.results.analysis import Analysis
from codetect_core.results.motifs import opening_order, sort_motifs
from codetect_core.results.ranking import Ranking


@dataclass(frozen=True)
class Stop:
    page: str
    text: str
    graph: int | None = None
    reveals: bool = False  # the planted matters, or the known events


@remembered
def tour_of(analysis: Analysis, demo: Demo) -> list[Stop]:
    """Its ranks are those of the product's own ranking."""
    ranking = Ranking(analysis)
    stops = _through_books if analysis.priorities else _through_mail
    return list(stops(demo, ranking))


def _through_books(demo: Demo, ranking: Ranking) -> Iterator[Stop]:
    dataset = ranking.analysis.dataset
    yield Stop(
        "ranking",
        f"Nobody can read all {dataset.words.count(len(dataset))} of these generated books. "
        "CODEtect learns from them what is usual, and lists the likely mistakes first, each with "
        "its reason.",
    )
    top = ranking.frame(ranking.order[:1]).iloc[0]
    yield Stop(
        "graph",
        f"Rank 1 is {top['id']}, for {top['amount']:,.2f}. Read its reason against its lines; in "
        "the drawing, money runs from the accounts credited to those debited.",
        int(ranking.order[0]),
    )
    yield from _first_scheme(ranking)
    yield _motifs(ranking.analysis, "This is what the business does all day")
    yield from _answers(demo, ranking)
    yield _evaluate()
    yield Stop(
        "workpaper",
        "The work ends here: choose the entries to test, conclude on each, and export the "
        "workpaper for the audit file. To try your own ledger, load it on the Data page.",
    )


def _through_mail(demo: Demo, ranking: Ranking) -> Iterator[Stop]:
    dataset = ranking.analysis.dataset
    words = dataset.words
    yield Stop(
        "ranking",
        f"Here are {words.count(len(dataset))} of {'generated' if demo.is_generated else 'real'} "
        "e-mail, the most unusual first. CODEtect reads no message: it sees only who wrote to "
        "whom, how often, and their departments.",
    )
    top = int(ranking.order[0])
    yield Stop(
        "graph",
        f"Rank 1 is {dataset.graphs['id'].iloc[top]}, with "
        f"{dataset.database.node_counts[top]:,} {words.nodes}. The reason says what stands out, "
        "and the drawing shows who wrote to whom.",
        top,
    )
    yield _motifs(ranking.analysis, "These are the office's habits")
    yield Stop(
        "timeline",
        "The scores over time, beside events that the scoring was never told of. Click a peak to "
        "look into it.",
    )
    if demo.is_generated:
        yield from _answers(demo, ranking)
    else:
        yield Stop(
            "ranking",
            "Nothing was planted in this real e-mail, so there is no right answer. These are the "
            f"ranks of the {words.graphs} around known events, beside what any other date gets.",
            reveals=True,
        )
    yield _evaluate()


def _first_scheme(ranking: Ranking) -> Iterator[Stop]:
    assert ranking.analysis.priorities
    verdicts = ranking.analysis.priorities.verdicts
    in_cases = np.flatnonzero(verdicts["case"] != "")
    if len(in_cases):
        graph = int(in_cases[ranking.rank[in_cases].argmin()])
        verdict = verdicts.iloc[graph]
        entries = ranking.analysis.dataset.words.count((verdicts["case"] == verdict["case"]).sum())
        yield Stop(
            "graph",
            f"Some matters show only when entries are read together. Rank {ranking.rank[graph]:,} "
            f"is one of {entries} that CODEtect ties into one case: "
            f"{plain_name(verdict['concern']).lower()}.",
            graph,
        )


def _motifs(analysis: Analysis, opening: str) -> Stop:
    words = analysis.dataset.words
    first = sort_motifs(analysis.motifs, opening_order(analysis.dataset.is_ledger)).iloc[0]
    return Stop(
        "motifs",
        f"{opening}: the patterns that recur, called motifs. CODEtect found them by itself, and "
        f"the first here is in {first['graphs']:,} of the "
        f"{words.count(len(analysis.dataset))}.",
    )


def _answers(demo: Demo, ranking: Ranking) -> Iterator[Stop]:
    """All that was planted, and then the matter that did worst."""
    matters = planted_matters(demo, ranking)
    yield Stop(
        "ranking",
        f"Now the answers: the {len(matters)} matters that were planted, each with the rank that "
        "it really got, caught or not.",
        reveals=True,
    )
    for worst in [matter for matter in matters if matter.graphs][-1:]:
        verdict = "The weakest catch" if worst.is_caught else "The worst miss"
        text = f"{verdict}, at rank {worst.ranks[0]:,}: {worst.name}. {worst.explanation}"
        yield Stop("graph", text, worst.graphs[0])


def _evaluate() -> Stop:
    return Stop(
        "evaluate",
        "A demo proves little about your data, so this test runs on whatever you load. "
        "Run it to see how many fresh errors the ranking catches, and whether another method wins.",
    )
