import pandas as pd

from codetect_core import read
from codetect_core.audit.flags import Flags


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
