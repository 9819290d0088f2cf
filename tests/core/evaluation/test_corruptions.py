import pytest

from codetect_core import InputError, read
from codetect_core.evaluation.corruptions import ON_LINES, corrupt
from codetect_core.evaluation.injections import ON_GRAPHS
from tests import naive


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
