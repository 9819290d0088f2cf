"""Rewrite surprise's results in docs/evaluation.md: `python -m benchmarks.accuracy`."""

from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import SHARED, markdown, rewrite_section
from codetect_core.evaluation import trials
from codetect_core.evaluation.corruptions import corrupt
from codetect_core.evaluation.detectors import DETECTORS as ALL_DETECTORS
from codetect_core.evaluation.detectors import surprise, volume_part
from codetect_core.evaluation.injections import ON_GRAPHS
from codetect_core.intake.files.sources import load_sources
from codetect_core.intake.reading import read
from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from codetect_core.results.ranking import Ranking

SEEDS = 5
ON_ACCOUNTS = ["layering", "wrong-type", "reversed", "wrong-account"]
# `benchmarks.priority` measures the two that need journal lines.
DETECTORS = {n: d for n, d in ALL_DETECTORS.items() if n not in ("Priority", "Largest first")}
LEDGERS = [f"ledgers/{name}.csv" for name in ("fr_trader", "kr_maker", "ca_consult")]
GRAPHS = ["graphs/accounting_random.csv", "graphs/enron_days.csv"]
EXPORTS = ["exports/hotel_journal.xlsx", "exports/aicpa_gl_detail.csv"]
VOLUME = "graphs/enron_volume.csv"


def results(file: str) -> pd.DataFrame:
    dataset, detectors = read(SHARED / file), DETECTORS
    if file == VOLUME:
        truth = load_sources([SHARED / "graphs" / "enron_volume_truth.csv"])[0]
        cases, detectors = (
            trials.known_cases(dataset, truth, SEEDS),
            DETECTORS | {"Volume": volume_part},
        )
    else:
        kinds = ON_GRAPHS if file in GRAPHS else ON_ACCOUNTS
        cases = trials.planted_cases(dataset, kinds, SEEDS)
    found = [trials.run_trials(dataset, cases, detectors=detectors)]
    if file in GRAPHS:
        harsher = trials.planted_cases(dataset, ON_GRAPHS, SEEDS, [30, 50])
        found.append(trials.run_trials(dataset, harsher, detectors={"Surprise": surprise}))
    group = "3 ledgers" if file in LEDGERS else "2 exports" if file in EXPORTS else Path(file).stem
    return pd.concat(found).assign(data=group)


def marked_share(file: str) -> tuple[int, int]:
    """Of wrong-type corruptions in the top 3%: those whose mark touches the account, and all."""
    dataset, touched = read(SHARED / file), []
    for seed in range(SEEDS):
        planted = corrupt(dataset, "wrong-type", seed)
        analysis = analyse(planted.dataset, Settings())
        database, error = planted.dataset.database, planted.error_of_graph()
        head = Ranking(analysis).order[: planted.truth.sum()]
        for graph in head[planted.truth[head]].tolist():
            pattern = analysis.patterns.iloc[analysis.pattern_of_graph[graph]]
            marks = np.array([pattern[f"marked_{end}"] for end in ("source", "target", "node")])
            nodes = database.node[database.node_start[graph] + marks[marks >= 0]]
            touched.append(not planted.errors[error[graph]].added.isdisjoint(nodes.tolist()))
    return sum(touched), len(touched)


def report(found: pd.DataFrame, marked: list[tuple[int, int]]) -> str:
    by_seed = found.groupby(["data", "corruption", "detector", "seed"], sort=False)[
        trials.MEASURES
    ].mean()
    compared = [["Data", "Corruption", *DETECTORS]]
    detailed = [["Data", "Corruption", "AUC", "AP", "P@10", "P@100", "P@1000"]]
    for names, own in by_seed.groupby(["data", "corruption"], sort=False):
        cells = own.groupby("detector", sort=False)
        mean, spread = cells.mean(), cells.std()
        if len(mean) > 1:
            best = mean["average_precision"][list(DETECTORS)].idxmax()
            texts = {
                name: "{auc:.2f} / {average_precision:.2f}".format(**mean.loc[name])
                for name in mean.index
            }
            compared.append(
                [*names, *(f"**{texts[n]}**" if n == best else texts[n] for n in DETECTORS)]
            )
        for detector in mean.index.intersection(["Surprise", "Volume"]):
            measures = ["auc", "average_precision", "p@10", "p@100", "p@1000"]
            figures = [f"{mean[m][detector]:.3f} ± {spread[m][detector]:.3f}" for m in measures]
            kind = names[1] + ", the volume part alone" * (detector == "Volume")
            detailed.append([names[0], kind, *(text.replace("nan ± nan", "") for text in figures)])
    hits, total = map(sum, zip(*marked, strict=True))
    return (
        f"\n\n### All detectors\n\nAUC / average precision. The best average precision of each row "
        f"is bold.\n\n{markdown(compared)}\n\n### Surprise in detail\n\nMean ± standard deviation "
        f"over the seeds.\n\n{markdown(detailed)}\n\n### The mark\n\nOf the {total} wrong-type "
        f"corruptions of the three ledgers that rank in the top 3%, the marked edge\nor node "
        f"touches the corrupted account in {hits} ({hits / total:.0%}).\n"
    )


def main() -> None:
    with ProcessPoolExecutor() as pool:
        found = pd.concat(pool.map(results, [*LEDGERS, *GRAPHS, VOLUME, *EXPORTS]))
        marked = list(pool.map(marked_share, LEDGERS))
    rewrite_section("surprise", report(found, marked))


if __name__ == "__main__":
    main()
