from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import average_precision_score, roc_auc_score

from benchmarks.accuracy import marked_share
from codetect_app.commands.cli import main
from codetect_core import InputError, read
from codetect_core.evaluation import measures, trials
from codetect_core.evaluation.corruptions import ON_GRAPHS, ON_LINES, corrupt
from codetect_core.evaluation.detectors import DETECTORS, code_length, surprise, volume_part
from codetect_core.evaluation.synthetic import synthetic_like
from codetect_core.intake.files.sources import load_sources
from tests import naive


@pytest.mark.parametrize("seed", range(10))
def test_ties_count_as_the_mean_over_their_orders(seed):
    rng = np.random.default_rng(seed)
    scores, truth = rng.integers(3, size=5) * 1.0, rng.permutation([True] * 2 + [False] * 3)
    untied = [scores + np.array(order) / 10 for order in permutations(range(5))]
    assert measures.auc(scores, truth) == pytest.approx(roc_auc_score(truth, scores))
    expected = np.mean([average_precision_score(truth, own) for own in untied])
    assert measures.average_precision(scores, truth) == pytest.approx(expected)
    first_two = np.mean([truth[np.argsort(-own)[:2]].sum() for own in untied])
    assert measures.found_in_first(scores, truth, [2]) == pytest.approx([first_two])


@pytest.mark.parametrize("kind", [*ON_LINES, *ON_GRAPHS])
def test_only_the_chosen_graphs_change_and_accounts_keep_their_types(kind):
    dataset = read(naive.clean(naive.random_ledger(0, entries=100, accounts=20)))
    planted = corrupt(dataset, kind, seed=1, share=0.2)

    def named(database, graph):
        return database.nodes_of(graph)["name"].tolist(), database.structures([graph])

    changed = [named(dataset.database, g) != named(planted.database, g) for g in range(100)]
    assert changed == planted.truth.tolist()
    assert sum(changed) == 20
    assert planted.database.catalog["name"].is_unique
    assert (corrupt(dataset, kind, seed=1, share=0.2).database.node == planted.database.node).all()


def test_severity_sets_how_much_is_altered(shared):
    dataset = read(shared / "graphs" / "enron_days.csv")
    for severity in 0.1, 0.3, 0.5:
        for graph, nodes in corrupt(dataset, "label", 0, severity).added.items():
            assert len(nodes) == max(1, int(severity * dataset.database.node_counts[graph]))
    with pytest.raises(InputError, match="needs journal lines"):
        corrupt(dataset, "layering", 0)


def test_a_generated_database_follows_its_source(shared):
    source = read(shared / "graphs" / "accounting_random.csv")
    shares = [
        d.database.catalog["label"].take(d.database.node).value_counts(normalize=True)
        for d in (source, synthetic_like(source, 1000))
    ]
    assert shares[0].sub(shares[1], fill_value=0).abs().max() < 0.04


def means(dataset, cases, detector):
    found = trials.run_trials(dataset, cases, detectors={"": detector})
    return trials.summarise_trials(found)[["auc", "average_precision"]].to_numpy()


def test_code_length_on_the_generated_accounting_graphs(shared):
    dataset = read(shared / "graphs" / "accounting_random.csv")
    found = means(dataset, trials.planted_cases(dataset, ON_GRAPHS, 1), code_length)
    assert found.ravel() == pytest.approx([0.94, 0.53, 0.67, 0.06], abs=0.05)


def test_surprise_meets_its_targets_on_real_ledgers(shared):
    ledgers = map(read, (shared / "ledgers").glob("*.csv"))
    found = [means(d, trials.planted_cases(d, list(ON_LINES), 5), surprise) for d in ledgers]
    assert (np.mean(found, 0) >= [[0.98, 0.65], [0.97, 0.6], [0.86, 0.18], [0.75, 0.07]]).all()


def test_surprise_meets_its_targets_on_the_generated_accounting_graphs(shared):
    dataset = read(shared / "graphs" / "accounting_random.csv")
    found = means(dataset, trials.planted_cases(dataset, ON_GRAPHS, 5), surprise)
    assert (found >= [[0.98, 0.66], [0.92, 0.5]]).all()


@pytest.mark.usefixtures("shared")
def test_the_mark_touches_the_wrong_account():
    touched, ranked = marked_share("ledgers/ca_consult.csv")
    assert touched >= 0.8 * ranked > 0


def test_planted_volume_is_found(shared):
    dataset = read(shared / "graphs" / "enron_volume.csv")
    truth = load_sources([shared / "graphs" / "enron_volume_truth.csv"])[0]
    assert means(dataset, trials.known_cases(dataset, truth, 1), surprise)[0, 0] >= 0.85
    assert (means(dataset, trials.known_cases(dataset, truth, 1), volume_part) >= [0.98, 0.9]).all()


def test_the_command_compares_every_detector(tmp_path, capsys):
    naive.clean(naive.random_ledger(0)).to_csv(tmp_path / "j.csv", index=False)
    options = ["--seeds", "2", "--corruption", "path", "--out", str(tmp_path / "r.csv")]
    assert main(["evaluate", str(tmp_path / "j.csv"), *options]) == 0
    assert pd.read_csv(tmp_path / "r.csv")["detector"].tolist() == list(DETECTORS)
    assert "favours any rarity score" in capsys.readouterr().out
