"""The steps on dealt files, against the same steps in memory. The tasks run in this process."""

import numpy as np
import pandas as pd
import pytest

from codetect_core import read
from codetect_core.cluster.dealt_digest import DealtDigest, DigestFiles
from codetect_core.evaluation.corruptions import corrupt
from codetect_core.evaluation.planted import named_lines, with_lines
from codetect_core.priority.materiality import NOT_GIVEN
from codetect_core.priority.opening_closing import Overrule
from codetect_core.priority.population import Relations, relate, relate_alone, setting_of
from codetect_core.priority.survey import Survey
from tests import french_books
from tests.books import trading, trading_frame

APART = Overrule(recognise=False, entries={"T0007": True, "T0100": True})


class Twice:
    """As Dask does with a task whose worker is lost."""

    def run(self, stage, task, calls):
        return [(task(*arguments), task(*arguments))[1] for arguments in calls]


@pytest.mark.parametrize("seed", range(3))
def test_dealt_steps_give_the_ties_of_one_process(seed, tmp_path):
    lines = trading_frame(trading(seed)) if seed else french_books.lines()
    dataset = corrupt(read(lines, columns={"entry": "entry_id"}), "mixed", seed).dataset
    survey = Survey.of(dataset, APART)
    whole, lines = relate_alone(survey), named_lines(dataset)
    buckets = [1, 2, 5]
    bucket_of_entry = np.random.default_rng(seed).choice(buckets, len(dataset))
    files = DigestFiles(tmp_path, buckets)
    for bucket in buckets:
        part = with_lines(dataset, lines[bucket_of_entry[lines["graph"]] == bucket])
        files.write(bucket, Survey.of(part, APART).digest(bucket))

    dealt = DealtDigest(Twice(), files)
    findings = relate(dealt, setting_of(dataset, NOT_GIVEN))
    assert whole.ties.every["is_copy"].any()
    assert whole.ties.every["is_settled"].any()
    assert (findings.notes, findings.typical) == (whole.notes, whole.typical)
    pd.testing.assert_frame_equal(findings.cases, whole.cases)
    for bucket in buckets:
        found = Relations.of(findings, dealt.files.read("bookings", bucket), whole.open_items).ties
        bookings = np.flatnonzero(bucket_of_entry[survey.bookings.entry] == bucket)
        for own, of_whole in zip(found, whole.ties, strict=True):
            expected = of_whole[of_whole.index.isin(bookings)]
            own = own.set_axis(bookings[own.index])
            pd.testing.assert_frame_equal(own, expected, check_index_type=False)
