"""Rewrite the results in docs/evaluation.md: `python -m benchmarks.accuracy`."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import SHARED
from codetect_core.evaluation import trials
from codetect_core.evaluation.corruptions import ON_GRAPHS, ON_LINES, corrupt
from codetect_core.evaluation.detectors import DETECTORS, surprise, volume_part
from codetect_core.intake.files.sources import load_sources
from codetect_core.intake.reading import read
from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from codetect_core.results.ranking import Ranking

PAGE = Path(__file__).parents[1] / "docs" / "evaluation.md"
MARK = "<!-- Generated from here on. -->"
SEEDS = 5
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
        kinds = ON_GRAPHS if file in GRAPHS else list(ON_LINES)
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
        analysis = analyse(replace(dataset, database=planted.database), Settings())
        head = Ranking(analysis).order[: planted.truth.sum()]
        for graph in head[planted.truth[head]].tolist():
            pattern = analysis.patterns.iloc[analysis.pattern_of_graph[graph]]
            marks = np.array([pattern[f"marked_{end}"] for end in ("source", "target", "node")])
            nodes = planted.database.node[planted.database.node_start[graph] + marks[marks >= 0]]
            touched.append(not planted.added[graph].isdisjoint(nodes.tolist()))
    return sum(touched), len(touched)


def markdown(rows: list[list[str]]) -> str:
    return "\n".join(
        f"| {' | '.join(row)} |" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    )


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
    text = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    PAGE.write_text(text + MARK + report(found, marked), encoding="utf-8")


if __name__ == "__main__":
    main()
