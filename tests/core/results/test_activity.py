from collections import Counter

import pytest

from codetect_core import read
from codetect_core.results.activity import account_activity, by_month
from tests import naive


@pytest.mark.parametrize("seed", range(3))
def test_activity_is_the_sum_of_the_lines_by_entry_and_side(seed):
    dataset = read(naive.clean(naive.random_ledger(seed)))
    names = dataset.database.catalog["name"]
    for account in set(names):
        expected = Counter()
        for line in dataset.lines.itertuples():
            if names[line.node] == account and line.amount:
                expected[line.graph, line.amount > 0] += line.amount / 10**dataset.decimals
        activity = account_activity(dataset, account)
        found = {(row.graph, row.amount > 0): row.amount for row in activity.itertuples()}
        assert found == pytest.approx(dict(expected))
        assert by_month(activity).to_numpy().sum() == pytest.approx(sum(expected.values()))
