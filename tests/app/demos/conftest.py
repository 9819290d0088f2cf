from functools import cache

import pytest

from codetect_app.demos.catalog import DEMOS
from codetect_core.base.progress import silent
from codetect_core.intake.reading import read_sources
from codetect_core.mdl.cover import Settings
from codetect_core.priority.opening_closing import Overrule
from codetect_core.results.analysis import analyse
from codetect_core.results.priorities import audit


@pytest.fixture(scope="package")
def analysed():
    @cache
    def analysed(demo_id):
        dataset = read_sources(DEMOS[demo_id].sources(silent))
        if dataset.is_ledger:
            return audit(dataset, Settings(), Overrule(), silent)
        return analyse(dataset, Settings(), silent)

    return analysed
