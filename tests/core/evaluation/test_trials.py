import numpy as np
import pytest

from benchmarks.accuracy import ON_ACCOUNTS, marked_share
from codetect_core import read
from codetect_core.evaluation import trials
from codetect_core.evaluation.detectors import code_length, surprise, volume_part
from codetect_core.evaluation.injections import ON_GRAPHS
from codetect_core.intake.files.sources import load_sources


def means(dataset, cases, detector):
    found = trials.run_trials(dataset, cases, detectors={"": detector})
    return trials.summarise_trials(found)[["auc", "average_precision"]].to_numpy()


def test_code_length_on_the_generated_accounting_graphs(shared):
    dataset = read(shared / "graphs" / "accounting_random.csv")
    found = means(dataset, trials.planted_cases(dataset, ON_GRAPHS, 1), code_length)
    assert found.ravel() == pytest.approx([0.94, 0.53, 0.67, 0.06], abs=0.05)


def test_surprise_meets_its_targets_on_real_ledgers(shared):
    ledgers = map(read, (shared / "ledgers").glob("*.csv"))
    found = [means(d, trials.planted_cases(d, ON_ACCOUNTS, 5), surprise) for d in ledgers]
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
