"""Ordinary business is not called a mistake, however odd it looks."""

import pandas as pd

from codetect_core import CODEtect
from tests.conftest import ROOT

FOLDER = ROOT / "demo_data"
NO_ACCUSATION = ["", "Opening or closing"]


def test_no_innocent_oddity_is_named_a_concern():
    innocent = pd.read_csv(FOLDER / "books_innocent.csv")
    ranking = CODEtect(rank_by="priority").fit(FOLDER / "books.csv.gz").ranking_
    rows = ranking.merge(innocent, left_on="id", right_on="entry_id")
    assert len(rows) == len(innocent)
    accused = rows[~rows["concern"].isin(NO_ACCUSATION)]
    assert accused.groupby(["oddity", "concern"])["id"].agg(list).to_dict() == {}
