"""The money that flows between two account types, for each layout of a ledger's entries."""

from itertools import pairwise

import numpy as np
import pandas as pd

from codetect_core.base.arrays import sorted_codes
from codetect_core.base.remembering import remembered
from codetect_core.intake.ledger.books import ENTRIES_PER_CHUNK, unbalanced_node
from codetect_core.intake.ledger.flows import match_lines
from codetect_core.results.analysis import Analysis


@remembered
def flow_totals(analysis: Analysis) -> pd.DataFrame:
    """Layout, source and target (label codes), and amount (minor units).

    Opening and closing entries restate balances, so they are left out.
    """
    dataset = analysis.dataset
    catalog, label_of_node = dataset.database.catalog, dataset.database.label_codes[0]
    name_ranks, layouts = sorted_codes(catalog["name"])[0], analysis.per_graph("layout")
    keys, parts = ["layout", "source", "target"], []
    for first, last in pairwise([*dataset.line_start[:-1:ENTRIES_PER_CHUNK], len(dataset.lines)]):
        lines = dataset.lines.iloc[first:last]
        graph, node, amount = (lines[name].to_numpy() for name in ("graph", "node", "amount"))
        if analysis.priorities:
            amount = amount * ~analysis.priorities.is_apart[graph]
        flows = match_lines(graph, name_ranks[node], amount)
        labels = label_of_node[np.append(node, unbalanced_node(catalog))]  # a missing line is -1
        columns = {
            "layout": layouts[flows.entry],
            "source": labels[flows.credit_line],
            "target": labels[flows.debit_line],
            "amount": flows.amount,
        }
        parts.append(pd.DataFrame(columns).groupby(keys, as_index=False).sum())
    return pd.concat(parts).groupby(keys, as_index=False).sum()
