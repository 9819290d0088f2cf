"""Section 5.2, step 2: the best-first search for the motif table."""

from collections.abc import Mapping

import numpy as np

from codetect_core.base.progress import Progress, silent
from codetect_core.mdl.census import ShapeCounts
from codetect_core.mdl.cover import Cover
from codetect_core.mdl.gains import GrowingTable
from codetect_core.mdl.shapes import Motif, Shape
from codetect_core.mdl.table import MotifTable

STAGE = "Choosing the motifs that compress best"
TIE = 1e-6  # gains this close are equal, and the first motif in canonical order wins


def search_table(
    counts: ShapeCounts, covers: Mapping[Shape, Cover], progress: Progress = silent
) -> MotifTable:
    """Algorithm 5. With covers that hold no picks, the result is the standard table."""
    table = GrowingTable(counts, covers, progress)
    standard_bits = table.total_bits()
    bits_saved: dict[Motif, float] = {}
    while len(bits_saved) < len(table.candidates):
        progress(STAGE, len(bits_saved), 0)
        changes = table.changes()
        is_best = changes <= changes.min() + TIE
        best = int(np.argmax(is_best))
        if changes[best] > TIE:
            break
        table.add(best)
        saving = max(0.0, -float(changes[best]))
        bits_saved[table.candidates[best]] = round(saving, 6)
    return MotifTable(
        n_labels=table.n_labels,
        usage=table.usages(),
        bits_saved=bits_saved,
        standard_bits=standard_bits,
        learned_bits=table.total_bits(),
    )
