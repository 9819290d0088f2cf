"""What a workpaper says, whichever form it takes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from codetect_core.audit.flags import INDICATORS, Flags
from codetect_core.audit.review import Review, Rule
from codetect_core.base.version import VERSION
from codetect_core.results.analysis import Analysis
from codetect_core.results.ranking import Ranking

METHOD = (
    "Each {graph} is a small graph of {nodes} and {edge}s. Surprise measures, in bits, how "
    "unexpected its least usual part is given all the other {graphs}; size adds nothing to it. "
    "Code length is the size of its description in the motifs that compress all {graphs} best "
    "(Nguyen, Liang and Akoglu, 2023). A high score is a reason to look, not evidence of fraud."
)
PRIORITY = (
    "Priority weighs how likely an entry is wrong against the amount at stake. Each entry is "
    "compared with the others, above all those worded alike and of a like amount, for a wrong "
    "account, reversed sides, a wrong amount, a duplicate or layering. Patterns over several "
    "entries are raised as cases. Opening and closing entries stay in the totals, but apart."
)


@dataclass(frozen=True, eq=False)
class Workpaper:
    name: str
    review: Review
    events: pd.DataFrame
    baseline: str = ""  # what the model was learned from, if not from this data

    @property
    def analysis(self) -> Analysis:
        return self.review.analysis

    @cached_property
    def flags(self) -> Flags:
        return Flags(self.analysis.dataset)

    def method(self) -> dict[str, str | int]:
        words, settings = self.analysis.dataset.words, self.analysis.model.settings
        priority = {}
        if priorities := self.analysis.priorities:
            priority = {"Priority": PRIORITY, "Listed apart": f"{priorities.is_apart.sum():,}"}
            if priorities.notes:
                priority["Limits of priority here"] = "\n".join(priorities.notes)
        return {
            "Program": f"CODEtect {VERSION}",
            **priority,
            "Method": METHOD.format(**vars(words)),
            "Learned from": self.baseline or f"These {words.graphs}",
            "Largest motif": settings.max_motif_size,
            "Search": "Weighted MIS" if settings.weighted else "Plain MIS",
            "Occurrences per component": settings.budget,
        }

    def selection(self) -> dict[str, str | int]:
        review, rule = self.review, self.review.rule
        facts: dict[str, str | int] = {"Rule": rule.describe(self.analysis.dataset.words.graphs)}
        if self.analysis.dataset.intake.population:
            facts["Selected among"] = f"The first {len(self.analysis.dataset):,} of the ranking"
        if rule.rationale:
            facts["Rationale"] = rule.rationale
        for change in review.rules.tail(1).itertuples():
            facts["Recorded"] = f"{change.reviewer}, {readable_time(change.time)}"
        facts["Picked by hand"] = len(review.picks)
        if review.strays:
            facts["Reviewed, but no longer in the population"] = review.strays
        return facts | review.counts

    def indicators(self) -> dict[str, str]:
        counts = {name: f"{own.sum():,} flagged" for name, own in self.flags.raised.items()}
        counts |= dict.fromkeys(self.flags.missing, "Not available")
        return {name: f"{count} ({INDICATORS[name].meaning})" for name, count in counts.items()}

    def apart(self) -> pd.DataFrame:
        priorities = self.analysis.priorities
        entries = np.flatnonzero(priorities.is_apart if priorities else [])
        return Ranking(self.analysis).frame(entries)[
            ["id", "date", "amount", "description", "reason"]
        ]

    def log(self) -> pd.DataFrame:
        log, things = self.review.log.drop(columns="graph"), self.analysis.dataset.words.graphs
        rules = map(Rule.from_json, self.review.rules["value"])
        log.loc[self.review.rules.index, "value"] = [
            f"{r.describe(things)} {r.rationale}".strip() for r in rules
        ]
        return log.assign(time=as_times(log["time"]), replaces=log["replaces"].replace(0, None))

    @cached_property
    def entries(self) -> pd.DataFrame:
        """The documented graphs, indexed by their numbers."""
        review, graphs = self.review, self.review.documented()
        notes = review.notes
        signed = [f"{n.value} ({n.reviewer}, {readable_time(n.time)})" for n in notes.itertuples()]
        thread = pd.Series(signed, notes["graph"], "str").groupby(level=0).agg("\n".join)
        picked = ("Hand: " + review.picks["value"]).reindex(graphs).fillna("")
        conclusions = review.conclusions.reindex(graphs)
        ranking = Ranking(self.analysis, review.rule.score).frame(graphs).set_index(graphs)
        return ranking.assign(
            selected_by=np.where(review.by_rule[graphs] & (picked == ""), "Rule", picked),
            flags=self.flags.of(graphs),
            status=review.statuses(graphs),
            reviewer=conclusions["reviewer"].fillna(""),
            reviewed_at=as_times(conclusions["time"]),
            notes=thread.reindex(graphs).fillna(""),
        )


def readable_time(time: str) -> str:
    return f"{time[:16].replace('T', ' ')} UTC"


def as_times(times: pd.Series) -> pd.Series:
    return pd.to_datetime(times, utc=True, errors="coerce").dt.tz_localize(None)
