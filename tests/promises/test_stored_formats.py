"""The files under tests/stored are never rewritten."""

import json
import shutil

import pandas as pd

from codetect_core import CODEtect, read
from codetect_core.audit.criteria_file import read_criteria
from codetect_core.audit.findings import recorded_details
from codetect_core.audit.review import Review
from codetect_core.audit.sign_off import standing
from codetect_core.audit.tie_out import tie_out
from codetect_core.intake.files.sources import Source
from codetect_core.priority.materiality import Materiality
from codetect_core.priority.opening_closing import Overrule
from codetect_core.results.priorities import prioritised
from codetect_core.results.ranking import Ranking
from codetect_core.storage.bundle import import_bundle
from codetect_core.storage.store import Store
from tests.conftest import ROOT

ONE, TWO = (ROOT / "tests" / "stored" / version for version in "12")


def both_copies(kept, tmp_path):
    """The analysis as the store held it, and as its analysis file did."""
    store = Store(shutil.copytree(kept / "store", tmp_path / "old"))
    bundle = Source("a.codetect", (kept / "analysis.codetect").read_bytes())
    return store.find("kept"), import_bundle(bundle, store)


def test_what_format_version_1_stored_still_opens(tmp_path):
    expected = pd.read_csv(ONE / "ranking.csv", usecols=["id", "surprise", "code_length", "reason"])
    for saved in both_copies(ONE, tmp_path):
        analysis = saved.load()
        review = Review(analysis, saved.log())
        assert Ranking(analysis).frame()[list(expected)].equals(expected)
        assert review.notes["value"].tolist() == ["Agreed to the invoice."]
        assert (review.rule.top, review.counts["Finding"], len(review.picks)) == (5, 1, 1)
        assert saved.recipe()[0].prefix_types == {"1": "Cash"}
    dataset = read(ONE / "generated.csv", mapping=ONE / "mapping.json")
    assert CODEtect.load(ONE / "model.json").score(dataset)[list(expected)].equals(expected)


def test_the_population_of_a_version_1_cluster_run_becomes_a_number(tmp_path):
    saved, _ = both_copies(ONE, tmp_path)
    file = saved.folder / saved.facts()["run"] / "results.json"
    document = json.loads(file.read_text())
    document["intake"]["population"] = {"Entries": "1,234,567"}
    file.write_text(json.dumps(document))
    assert saved.load().population == 1_234_567


def test_version_1_gains_priority_and_keeps_its_selection(tmp_path):
    saved, _ = both_copies(ONE, tmp_path)
    before = Review(saved.load(), saved.log())
    saved.replace_run(prioritised(saved.load(), Overrule(), False), saved.sources())
    after = Review(saved.load(), saved.log())
    assert after.analysis.scores[0] == "priority"
    assert after.selected.tolist() == before.selected.tolist()
    assert after.counts == before.counts


def test_what_format_version_2_stored_still_opens(tmp_path):
    columns = ["id", "priority", "concern", "reason", "at_stake", "case", "surprise"]
    expected = pd.read_csv(TWO / "ranking.csv", keep_default_na=False)[columns]
    for saved in both_copies(TWO, tmp_path):
        analysis = saved.load()
        review = Review(analysis, saved.log())
        assert Ranking(analysis).frame()[columns].equals(expected)
        assert review.notes["value"].tolist() == ["Agreed to the invoice."]
        assert (review.rule.score, review.counts["Finding"], len(review.picks)) == (
            "priority",
            1,
            1,
        )
        assert saved.overrule().entries == {"E0003": True}
        assert saved.overrule().materiality == review.engagement.amounts == Materiality(500, 5)
        assert [own.name for own in review.criteria] == ["A random sample", "Rent"]
        assert recorded_details(review)[analysis.dataset.find("W")].evidence == "Bill 7"
        assert standing(review) == "Signed off"
        assert tie_out(analysis).ties
        criteria = read_criteria((TWO / "criteria.json").read_bytes(), "criteria.json")
        assert (criteria.rule, tuple(criteria.criteria)) == (review.rule, review.criteria)
    dataset = read(TWO / "generated.csv", mapping=TWO / "mapping.json")
    scored = CODEtect.load(TWO / "model.json").score(dataset).set_index("id")
    assert scored.loc["W", "concern"] == "Wrong account"
    assert scored["surprise"].to_dict() == expected.set_index("id")["surprise"].to_dict()
