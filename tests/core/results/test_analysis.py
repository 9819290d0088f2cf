import networkx as nx
import pytest

from codetect_core import CODEtect, InputError
from tests.samples import USUAL, ledger


def test_a_new_period_is_scored_against_the_model():
    detector = CODEtect().fit(ledger(*USUAL))
    ranking = detector.score(ledger((1, "R1", "C1"), (5, "E1", "R1")))
    assert ranking["id"].iloc[-1] == "0-0"
    assert ": in the model's data, 0 of " in ranking["reason"][0]
    with pytest.raises(InputError, match="learned from a ledger"):
        detector.score([nx.path_graph(2)])
