"""Run detectors on corrupted copies of a dataset, and sum up over the seeds."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from codetect_core.base.errors import InputError
from codetect_core.base.progress import Progress, silent
from codetect_core.evaluation.corruptions import ON_LINES, USUAL, Unsuitable, corrupt
from codetect_core.evaluation.detectors import DETECTORS, Detector, Trial
from codetect_core.evaluation.injections import ON_GRAPHS
from codetect_core.evaluation.measures import CUTS, measure, precision_at_recall
from codetect_core.evaluation.planted import Error, Planted
from codetect_core.evaluation.schemes import SCHEMES
from codetect_core.evaluation.slips import Recipe
from codetect_core.evaluation.wording import best_rival, own_result
from codetect_core.graphs.dataset import Dataset
from codetect_core.intake.files.formats import read_grids
from codetect_core.intake.files.sources import Source
from codetect_core.intake.tables.header import to_table
from codetect_core.intake.tables.table import as_ids
from codetect_core.mdl.cover import Cover, Settings
from codetect_core.mdl.shapes import Shape
from codetect_core.priority.slips.scales import Weights
from codetect_core.results.analysis import DECIMALS

RECALL = np.linspace(0.02, 1, 50)
MEASURES = ["planted", "found", *(f"p@{k}" for k in CUTS), "auc", "average_precision"]
Case = tuple[str, int, Planted]  # corruption, seed, and the data with it
DEFAULT_SETTINGS = Settings()


def default_corruptions(dataset: Dataset) -> list[str]:
    """Those that the data has a place for."""
    if not dataset.is_ledger:
        return ON_GRAPHS
    suitable = []
    for kind in ON_LINES:
        with suppress(Unsuitable):
            corrupt(dataset, kind, seed=0)
            suitable.append(kind)
    return suitable or ON_LINES


def planted_cases(
    dataset: Dataset,
    corruptions: Sequence[str],
    seeds: int,
    severities: Sequence[int] = (10,),
    recipe: Recipe = USUAL,
) -> Iterator[Case]:
    for kind in corruptions:
        for severity in severities if kind in ON_GRAPHS else severities[:1]:
            for seed in range(seeds):
                name = f"{kind} {severity}%" if kind in ON_GRAPHS else kind
                yield name, seed, corrupt(dataset, kind, seed, severity / 100, recipe)


def known_cases(dataset: Dataset, truth_file: Source, seeds: int) -> Iterator[Case]:
    """The file lists the anomalous ids, or ids with a 0 or 1 in its second column."""
    table = to_table(read_grids(truth_file)[0])
    ids, *rest = (as_ids(table.cells[name]) for name in table.cells)
    graphs = dataset.find_all(ids)
    if (graphs < 0).any():
        row = int(graphs.argmin())
        raise InputError(f"{table.place(row)}: there is no {dataset.words.graph} {ids[row]!r}.")
    if rest and rest[0].str.lower().isin(["0", "1", "true", "false"]).all():
        graphs = graphs[rest[0].str.lower().isin(["1", "true"])]
    truth = np.isin(np.arange(len(dataset)), graphs)
    if truth.all() or not truth.any():
        raise InputError(f"{truth_file.name}: it must mark some graphs as anomalous, but not all.")
    known = Planted(dataset, [Error("known", (name,)) for name in dataset.graphs["id"][truth]])
    return (("known", seed, known) for seed in range(seeds))


def run_trials(
    dataset: Dataset,
    cases: Iterable[Case],
    total: int = 0,
    progress: Progress = silent,
    settings: Settings = DEFAULT_SETTINGS,
    detectors: Mapping[str, Detector] = DETECTORS,
    weights: Weights | None = None,
) -> pd.DataFrame:
    """A row per case and detector, for the reading with the best mean average precision."""
    covers: dict[Shape, Cover] = {}
    rows = []
    for done, (corruption, seed, planted) in enumerate(cases):

        def report(*_: object, done: int = done) -> None:
            progress("Testing on corrupted copies", done, total)

        trial = Trial(planted, dataset.names_persist, seed, settings, covers, report, weights)
        misstated = np.array([error.misstated for error in planted.errors])
        for detector, detect in detectors.items():
            report()
            for reading, scores in detect(trial).items():
                scores, truth = planted.one_each(scores.round(2 * DECIMALS))
                names = {"corruption": corruption, "detector": detector, "reading": reading}
                curve = precision_at_recall(scores, truth, RECALL)
                rows.append(
                    names | {"seed": seed, **measure(scores, truth, misstated), "curve": curve}
                )
    trials = pd.DataFrame(rows)
    means = trials.groupby(["corruption", "detector", "reading"], sort=False)[
        "average_precision"
    ].mean()
    best = means.groupby(["corruption", "detector"], sort=False).idxmax()
    return trials[pd.MultiIndex.from_frame(trials[means.index.names]).isin(best.tolist())]


def summarise_trials(trials: pd.DataFrame) -> pd.DataFrame:
    """Means over the seeds, each with its standard deviation."""
    cells = trials.groupby(["corruption", "detector", "reading"], sort=False)
    spread = cells[MEASURES].std().drop(columns=["planted", "found"]).add_suffix("_sd")
    means = cells[MEASURES].mean().astype({"planted": int})
    more = cells.agg({"by_money": "mean", "first_at": "median"})
    return means.join(spread).join(more).reset_index()


def headline(summary: pd.DataFrame) -> str:
    """For one corruption's rows of the summary, of which the product's own ranking is the first."""
    return f"{own_result(summary)} {best_rival(summary)}"


def readable(summary: pd.DataFrame) -> pd.DataFrame:
    titles = {f"p@{k}": f"Precision at {k:,}" for k in CUTS}
    titles = {"average_precision": "Average precision", "auc": "AUC"} | titles
    table = pd.DataFrame({"Detector": summary["detector"]})
    for name, title in titles.items():
        if summary[name].notna().any():
            pairs = zip(summary[name], summary[f"{name}_sd"].fillna(0), strict=True)
            table[title] = [f"{mean:.2f} ± {spread:.2f}" for mean, spread in pairs]
    if summary["corruption"].isin(SCHEMES).all():
        table = table[["Detector"]].assign(
            **{"Median rank": summary["first_at"].map("{:,.0f}".format)}
        )
    elif summary["by_money"].notna().all():
        table.insert(2, "By money", summary["by_money"].map("{:.2f}".format))
    return table.assign(**{"Variant": summary["reading"]})
