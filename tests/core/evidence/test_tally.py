import pandas as pd

from codetect_core.evidence.facts import Elements
from codetect_core.evidence.tally import add_up
from codetect_core.mdl.census import take_census
from tests.samples import datasets


def test_tallies_of_partitions_add_up():
    database, graphs = datasets(0)[0].database, pd.RangeIndex(20).to_numpy()

    def tally(own):
        return Elements(take_census(database.take(own)), True).tally(True)

    assert add_up([tally(graphs[::2]), tally(graphs[1::2])]).equals(tally(graphs))
