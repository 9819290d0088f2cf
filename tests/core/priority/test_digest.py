import numpy as np
import pandas as pd
import pytest

from codetect_core import read
from codetect_core.priority.digest import join_digests
from codetect_core.priority.opening_closing import Overrule
from codetect_core.priority.survey import Survey
from tests.books import bill, payment, trading, trading_frame

APART = Overrule(recognise=False, entries={"T0007": True, "T0100": True})


def digest_of(lines):
    dataset = read(lines, columns={"entry": "entry_id"})
    return Survey.of(dataset, APART).digest(), dataset.database.catalog["name"].to_numpy()


@pytest.mark.parametrize("seed", range(3))
def test_joined_digests_are_the_digest_of_the_whole(seed):
    two_bookings = bill("T0050b", "05-06", "Ash", "A1", 61.5, match="AA")
    two_bookings += payment("T0050b", "05-06", "Oak", 17.25)
    lines = trading_frame(trading(seed) + two_bookings)
    ids = lines["entry_id"].unique()
    part_of = pd.Series(np.random.default_rng(seed).integers(seed + 1, size=len(ids)), ids)
    whole, accounts = digest_of(lines)

    parts = []
    for _, own in lines.groupby(lines["entry_id"].map(part_of)):
        part, own_accounts = digest_of(own)
        node = pd.Index(accounts).get_indexer(own_accounts)  # partitions share one catalog
        for table, column in (
            (part.bookings, "debit"),
            (part.bookings, "credit"),
            (part.items, "node"),
        ):
            table[column] = node[table[column]].astype(table[column].dtype)
        parts.append(part)
    joined, origin = join_digests(parts)

    assert (whole.items["booking"] == -1).any()
    pd.testing.assert_frame_equal(joined.bookings, whole.bookings)
    pd.testing.assert_frame_equal(joined.items, whole.items, check_dtype=False)
    assert origin.tolist() == part_of[whole.bookings["id"]].tolist()
