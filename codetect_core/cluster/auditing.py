"""Priority on a cluster: workers survey their buckets, relate the entries, and judge them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from codetect_core.base.money import Currency
from codetect_core.cluster.client import Cluster
from codetect_core.cluster.dealt_digest import DealtDigest, DigestFiles
from codetect_core.cluster.exchange import collect, keep
from codetect_core.cluster.parts import Buckets
from codetect_core.priority.opening_closing import Overrule, Start
from codetect_core.priority.population import Overall, Relations, Setting, relate, setting_of
from codetect_core.priority.related.settlement import WAITING, open_items
from codetect_core.priority.score import judge
from codetect_core.priority.slips.peers import Peers
from codetect_core.priority.survey import Survey
from codetect_core.priority.usual_bookings import Habits, add_habits, with_earlier
from codetect_core.results.priorities import LEARNING

MOST_HABITS_FETCHED = 250_000  # distinct bookings


@dataclass(frozen=True, eq=False)
class Audit:
    buckets: Buckets
    start: Start
    overrule: Overrule
    currency: Currency
    scratch: Path

    def survey(self, bucket: int) -> Survey:
        dataset = self.buckets.dataset(self.buckets.rows(bucket))
        return Survey.of(dataset, self.overrule, self.start)

    def verdicts(self, bucket: int, ids: Sequence[str] | None = None) -> pd.DataFrame:
        """Once the bucket is judged: its entries' verdicts, indexed by id."""
        verdicts = collect([self.verdict_file(bucket)], 0).set_index("id")
        return verdicts if ids is None else verdicts[verdicts.index.isin(ids)]

    def verdict_file(self, bucket: int) -> Path:
        return self.scratch / f"verdicts-{bucket}.arrow"


def judge_buckets(
    cluster: Cluster, audit: Audit, filled: list[int], earlier: Habits | None, for_model: bool
) -> tuple[Habits | None, list[str]]:
    """The habits that the entries were judged by, and what could not be checked.

    Habits grow with the ledger. Large ones stay on the workers, unless they are `for_model`.
    """
    files = DigestFiles(audit.scratch, filled)
    surveys = cluster.start(LEARNING, _survey, [(audit, files, bucket) for bucket in filled])
    named = cluster.run(LEARNING, attrgetter("named"), [(survey,) for survey in surveys])
    audit.overrule.check(pd.concat(named))
    setting = cluster.submit(attrgetter("setting"), surveys[0]).result()
    habits = cluster.submit(_all_habits, surveys, earlier)
    del surveys

    digest = DealtDigest(cluster, files)
    overall = relate(digest, replace(setting, currency=audit.currency))
    waiting, peers = cluster.submit(_open_items, digest.files), cluster.submit(Peers.of, habits)
    calls = [(audit, bucket, peers, digest.files, overall, waiting) for bucket in filled]
    cluster.run("Judging each entry", _judge, calls)
    if for_model or cluster.submit(_size, habits).result() <= MOST_HABITS_FETCHED:
        return habits.result(), overall.notes
    return None, overall.notes


class _Surveyed(NamedTuple):
    habits: Habits
    setting: Setting
    named: pd.Series  # its ids that the user has overruled


def _survey(audit: Audit, files: DigestFiles, bucket: int) -> _Surveyed:
    survey = audit.survey(bucket)
    files.write(bucket, survey.digest(bucket))
    ids = survey.dataset.graphs["id"]
    setting = setting_of(survey.dataset, audit.overrule.materiality)
    return _Surveyed(survey.habits(), setting, ids[ids.isin(audit.overrule.entries)])


def _all_habits(surveys: list[_Surveyed], earlier: Habits | None) -> Habits:
    return with_earlier(add_habits([own.habits for own in surveys]), earlier)


def _size(habits: Habits) -> int:
    return len(habits.booked)


def _open_items(files: DigestFiles) -> pd.Series:
    counts = [open_items(files.read("items", bucket, WAITING)) for bucket in files.buckets]
    return pd.concat(counts).groupby(level=0).sum()


def _judge(
    audit: Audit,
    bucket: int,
    peers: Peers,
    files: DigestFiles,
    overall: Overall,
    waiting: pd.Series,
) -> None:
    survey = audit.survey(bucket)
    verdicts = judge(survey, peers, Relations.of(overall, files.read("bookings", bucket), waiting))
    verdicts["id"] = survey.dataset.graphs["id"]
    keep(verdicts, audit.verdict_file(bucket))
