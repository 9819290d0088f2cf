"""One run's results and what is derived from them, shared read-only by every tab."""

from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from importlib import import_module

import pandas as pd

from codetect_core.audit.flags import Flags
from codetect_core.base.arrays import Floats
from codetect_core.results.analysis import Analysis
from codetect_core.results.corrections import Corrections
from codetect_core.results.overview import flow_amounts, flow_matrix
from codetect_core.results.ranking import Ranking
from codetect_core.results.sorting import sort_keys
from codetect_core.results.stories import story_of

# The first large drawing would otherwise wait half a second for this.
SLOW_IMPORTS = ["codetect_app.pictures.interactive"]
_BACKGROUND = ThreadPoolExecutor(1)


class Results:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self._rankings: dict[str, Ranking] = {}
        # These take seconds on a million entries, so they start before anyone asks.
        self._corrections = analysis.priorities and _BACKGROUND.submit(Corrections, analysis)
        self._flows = _BACKGROUND.submit(flow_matrix, analysis)
        if len(analysis.motifs):
            _BACKGROUND.submit(story_of, analysis, 0)
        _BACKGROUND.submit(sort_keys, analysis, "description")
        for module in SLOW_IMPORTS:
            _BACKGROUND.submit(import_module, module)

    def ranking(self, by: str) -> Ranking:
        if by not in self._rankings:
            self._rankings[by] = Ranking(self.analysis, by)
        return self._rankings[by]

    @cached_property
    def summary(self) -> dict[str, str]:
        return self.analysis.dataset.summary()

    @cached_property
    def concerns(self) -> dict[str, int]:
        return self.analysis.priorities.counts() if self.analysis.priorities else {}

    def prepare(self, flags: Flags) -> None:
        """They are remembered, so the page that needs them will not wait."""
        _BACKGROUND.submit(flags.universal)

    @cached_property
    def choices_of(self) -> dict[str, list[str]]:
        """The journals and users that the lines name."""
        lines = self.analysis.dataset.lines
        columns = lines.columns.intersection(["journal", "user"])
        return {name: sorted(set(lines[name].unique()) - {""}) for name in columns}

    @property
    def corrections(self) -> Corrections:
        assert self._corrections
        return self._corrections.result()

    @property
    def flows(self) -> pd.DataFrame:
        return self._flows.result()

    @cached_property
    def flow_amounts(self) -> Floats:
        return flow_amounts(self.analysis.dataset, self.flows.index)
