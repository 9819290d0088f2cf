import shutil

import pandas as pd

from codetect_core import CODEtect, read
from codetect_core.audit.review import Review
from codetect_core.intake.files.sources import Source
from codetect_core.results.ranking import Ranking
from codetect_core.storage.bundle import import_bundle
from codetect_core.storage.store import Store
from tests.conftest import ROOT

KEPT = ROOT / "tests" / "stored" / "1"


def test_what_format_version_1_stored_still_opens(tmp_path):
    """The files in tests/stored/1 are never rewritten."""
    store = Store(shutil.copytree(KEPT / "store", tmp_path / "old"))
    bundle = Source("a.codetect", (KEPT / "analysis.codetect").read_bytes())
    expected = pd.read_csv(
        KEPT / "ranking.csv", usecols=["id", "surprise", "code_length", "reason"]
    )
    for saved in store.find("kept"), import_bundle(bundle, store):
        analysis = saved.load()
        review = Review(analysis, saved.log())
        assert Ranking(analysis).frame()[list(expected)].equals(expected)
        assert review.notes["value"].tolist() == ["Agreed to the invoice."]
        assert (review.rule.top, review.counts["Finding"], len(review.picks)) == (5, 1, 1)
        assert saved.recipe()[0].prefix_types == {"1": "Cash"}
    dataset = read(KEPT / "generated.csv", mapping=KEPT / "mapping.json")
    assert CODEtect.load(KEPT / "model.json").score(dataset)[list(expected)].equals(expected)
