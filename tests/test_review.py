import numpy as np
import pandas as pd
import pytest

from codetect_core import read
from codetect_core.audit.flags import Flags
from codetect_core.audit.review import Change, Review, Rule, log_frame
from codetect_core.intake.ledger.books import flows_of
from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from codetect_core.results.filtering import Filter
from codetect_core.results.motifs import motif_changes
from codetect_core.results.overview import flow_amounts, flow_matrix
from codetect_core.results.ranking import Ranking
from tests import naive
from tests.test_surprise import USUAL, ledger


@pytest.fixture(scope="module")
def analysis():
    return analyse(read(naive.clean(naive.random_ledger(0))), Settings())


def review_of(analysis, *changes):
    rows = [(i, *change, "ann", "2025-01-01T00:00:00+00:00") for i, change in enumerate(changes, 1)]
    return Review(analysis, log_frame(rows))


def test_a_rule_selects_by_rank_score_and_amount(analysis):
    ranking, ids = Ranking(analysis).frame(), analysis.dataset.graphs["id"]
    large = ranking[ranking["amount"] >= 5000]
    cases = {
        Rule(top=3): ranking[:3],
        Rule(top=3, min_amount=5000): large[:3],
        Rule(cutoff=large["score"].iloc[5], min_amount=5000): large[:6],
        Rule("code_length", top=1): ranking.nlargest(1, "code_length"),
    }
    for rule, expected in cases.items():
        assert set(ids[review_of(analysis, rule.as_change()).selected]) == set(expected["id"])


def test_the_log_gives_the_current_state(analysis):
    order = Ranking(analysis).order
    first, second, third, *_, last = analysis.dataset.graphs["id"][order]
    review = review_of(
        analysis,
        Change(first, "note", "draft"),
        Change(first, "note", "final", replaces=1),
        Change(first, "note", "from another tab"),
        Change(first, "status", "Cleared"),
        Change(first, "status", "Finding"),
        Change(second, "status", "Cleared"),
        Change(third, "status", "Cleared"),
        Change(third, "status", ""),
        Change(last, "pick", "tip"),
        Change("no longer here", "status", "Finding"),
        Rule(top=3).as_change(),
    )
    assert review.notes["value"].tolist() == ["final", "from another tab"]
    assert review.statuses(order[:4]).tolist() == ["Finding", "Cleared", "To review", ""]
    assert list(review.counts.values()) == [4, 2, 1, 0, 1]
    assert [review.next_to_review(order, g) for g in order[[0, 2, -1]]] == list(order[[2, -1, 2]])


def test_each_indicator():
    usual = "2025-03-04", "2025-03-04", "ann", "rent", "A", 0
    odd = {
        "Period end": {0: "2025-03-31", 1: "2025-03-31"},
        "Post-closing": {1: "2025-04-01"},
        "Weekend": {1: "2025-03-08"},
        "Infrequent poster": {2: "bo"},
        "Blank description": {3: ""},
        "Seldom-used account": {4: "Z"},
        "Unbalanced": {5: 1},
    }
    entries = [(str(i), {}, i + 1) for i in range(200)]
    entries += [(name, change, 300 + i) for i, (name, change) in enumerate(odd.items())]
    entries += [("Round amount", {}, 2000), ("Duplicate", {}, 7)]
    rows = []
    for name, change, amount in entries:
        *facts, account, excess = (change.get(i, value) for i, value in enumerate(usual))
        rows += [(name, *facts, account, amount + excess), (name, *facts, "B", -amount)]
    columns = ["entry_id", "date", "entered", "user", "description", "account", "amount"]
    dataset = read(pd.DataFrame(rows, columns=columns))
    found = {name: set(dataset.graphs["id"][own]) for name, own in Flags(dataset).raised.items()}
    assert found == {name: {name} for name in found} | {"Duplicate": {"6", "Duplicate"}}
    assert len(found) == 9


def test_an_indicator_without_its_column_is_not_available(analysis):
    assert Flags(analysis.dataset).missing == [
        "Post-closing",
        "Blank description",
        "Infrequent poster",
    ]


def test_the_flow_matrix_agrees_with_each_entrys_flows(analysis):
    dataset, cells = analysis.dataset, flow_matrix(analysis)
    flows = pd.concat([flows_of(dataset, g).assign(graph=g) for g in range(len(dataset))])
    labels = dataset.database.catalog["label"].to_numpy()
    for cell, amount in zip(cells.itertuples(), flow_amounts(dataset, cells.index), strict=True):
        own = flows[
            (labels[flows["source"]] == cell.source) & (labels[flows["target"]] == cell.target)
        ]
        listed = np.flatnonzero(Filter(flow=(cell.source, cell.target)).mask(analysis))
        assert listed.tolist() == sorted(set(own["graph"]))
        assert (cell.graphs, amount) == (len(listed), own["amount"].sum() / 100)
    assert cells["edges"].sum() == len(flows)


def test_a_new_period_shows_new_and_gone_motifs():
    model = analyse(ledger(*USUAL), Settings()).model
    later = analyse(ledger((5, "R1", "C1"), (1, "E1", "R1"), (30, "C1 P1", "E1")), model)
    changes = {
        k: set(later.motifs["description"][v]) for k, v in motif_changes(later.motifs).items()
    }
    assert changes["New"] == {"E → R", "C → E, P → E"}
    assert not changes["Gone"]
    assert later.uses_motif(len(later.motifs) - 1).sum() == 30
    later = analyse(ledger(*USUAL[:2]), model)
    assert later.motifs["description"][motif_changes(later.motifs)["Gone"]].tolist() == ["P → E"]
