from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from codetect_core.results.motifs import motif_changes, opening_order, sort_motifs
from tests.samples import USUAL, ledger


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


def test_a_network_opens_on_more_than_single_arrows():
    motifs = analyse(ledger(*USUAL, (25, "C1 P1", "E1")), Settings()).motifs
    assert sort_motifs(motifs, opening_order(True))["graphs"].tolist() == [40, 30, 25, 20]
    assert sort_motifs(motifs, opening_order(False))["graphs"].tolist() == [25, 40, 30, 20]
