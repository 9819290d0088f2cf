"""Priority on a cluster: workers survey and judge their buckets, and one relates them all."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from codetect_core.base.documents import read_bytes, write_bytes
from codetect_core.base.money import Currency
from codetect_core.cluster.client import Cluster
from codetect_core.cluster.exchange import collect, deal
from codetect_core.cluster.parts import Buckets
from codetect_core.priority.bookings import kinds_of
from codetect_core.priority.digest import join_digests
from codetect_core.priority.opening_closing import Overrule, Start
from codetect_core.priority.population import Relations, relate
from codetect_core.priority.score import judge
from codetect_core.priority.slips.peers import Peers
from codetect_core.priority.survey import Survey
from codetect_core.priority.usual_bookings import Habits, add_habits, with_earlier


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

    @property
    def tie_file(self) -> Path:
        return self.scratch / "ties.arrow"


def judge_buckets(
    cluster: Cluster, audit: Audit, filled: list[int], earlier: Habits | None
) -> tuple[Habits, list[str]]:
    """The habits that the entries were judged by, and what could not be checked."""
    surveys = cluster.run("Learning how entries are booked", _survey, [(audit, b) for b in filled])
    habits, digests, catalogs, kinds, named = map(list, zip(*surveys, strict=True))
    del surveys
    audit.overrule.check(pd.concat(named))
    all_habits = with_earlier(add_habits(habits), earlier)
    write_bytes(
        habit_file := audit.scratch / "habits.json", json.dumps(all_habits.to_document()).encode()
    )
    peers = cluster.submit(_peers, habit_file)

    cluster.progress("Looking for duplicates and schemes", 0, 0)
    digest, part = join_digests(digests)
    del habits, digests
    relations = relate(digest, catalogs[0], kinds[0], audit.overrule.materiality, audit.currency)
    deal(relations.ties, np.array(filled)[part], max(filled) + 1, audit.tie_file)
    shared = replace(relations, ties=pd.DataFrame())
    cluster.run("Judging each entry", _judge, [(audit, b, peers, shared) for b in filled])
    return all_habits, relations.notes


def _survey(audit: Audit, bucket: int) -> tuple[Any, ...]:
    survey = audit.survey(bucket)
    ids = survey.dataset.graphs["id"]
    named = ids[ids.isin(audit.overrule.entries)]
    catalog, kinds = survey.dataset.database.catalog, kinds_of(survey.dataset)
    return survey.habits(), survey.digest(), catalog, kinds, named


def _peers(habit_file: Path) -> Peers:
    return Peers(Habits.from_document(json.loads(read_bytes(habit_file))))


def _judge(audit: Audit, bucket: int, peers: Peers, relations: Relations) -> None:
    survey = audit.survey(bucket)
    verdicts = judge(survey, peers, replace(relations, ties=collect([audit.tie_file], bucket)))
    verdicts["id"] = survey.dataset.graphs["id"]
    deal(verdicts, np.zeros(len(verdicts), np.int64), 1, audit.verdict_file(bucket))
