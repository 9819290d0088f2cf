"""The review log. It is only ever added to, so no tab and no later run can overwrite a note."""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import cached_property
from math import isfinite
from typing import NamedTuple

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask
from codetect_core.base.errors import InputError
from codetect_core.results.analysis import Analysis
from codetect_core.results.ranking import SCORES, order_by

STATUSES = ["Cleared", "Follow up", "Finding"]
TO_REVIEW, SELECTED = "To review", "Selected"
KINDS = ["status", "note", "pick", "rule", "renamed"]


class Change(NamedTuple):
    """An empty status reopens an entry, and an empty pick (its rationale) takes it back."""

    entry: str
    kind: str
    value: str
    replaces: int = 0  # the number of a note that this one rewords


LOG_COLUMNS = {
    "number": "int64",
    **dict.fromkeys(["entry", "kind", "value"], "str"),
    "replaces": "int64",
    **dict.fromkeys(["reviewer", "time"], "str"),
}


def log_frame(rows: Iterable[Iterable[object]] = ()) -> pd.DataFrame:
    return pd.DataFrame(list(rows), columns=list(LOG_COLUMNS)).astype(LOG_COLUMNS)


def current_ids(log: pd.DataFrame) -> pd.Series:
    """The id that each change's entry has today."""
    ids = log["entry"]
    for renamed in log[log["kind"] == "renamed"].itertuples():
        new = ids.map(dict[str, str](json.loads(renamed.value))).astype("str")
        ids = ids.mask((log["number"] < renamed.number) & new.notna(), new)
    return ids


@dataclass(frozen=True)
class Rule:
    """The `top` graphs or, with a `cutoff`, all that score at least that."""

    score: str = "surprise"
    top: int = 50
    cutoff: float | None = None
    min_amount: float | None = None
    rationale: str = ""

    def __post_init__(self) -> None:
        limits = [limit for limit in (self.cutoff, self.min_amount) if limit is not None]
        if self.score not in SCORES or type(self.top) is not int or self.top < 0:
            raise InputError(f"Select 0 or more entries by one of {', '.join(SCORES)}.")
        if not all(map(isfinite, limits)) or not isinstance(self.rationale, str):
            raise InputError("A cut-off and an amount must be numbers, and a rationale text.")

    @classmethod
    def from_json(cls, text: str) -> "Rule":
        return cls(**json.loads(text))

    def as_change(self) -> Change:
        return Change("", "rule", json.dumps(asdict(self)))

    def describe(self, things: str) -> str:
        score = self.score.replace("_", " ")
        text = f"The top {self.top:,} {things} by {score}"
        if self.cutoff is not None:
            text = f"All {things} with a {score} of at least {self.cutoff:g}"
            text += " bits" * (self.score != "priority")
        if self.min_amount is not None:
            text += f", among those of at least {self.min_amount:,.2f}"
        return text + (", each with the rest of its case." if self.score == "priority" else ".")

    def select(self, analysis: Analysis, order: Ints) -> Ints:
        if self.min_amount is not None:
            if not analysis.dataset.is_ledger:
                raise InputError("These graphs have no amounts to select by.")
            order = order[analysis.dataset.graphs["amount"].to_numpy()[order] >= self.min_amount]
        if self.cutoff is None:
            chosen = order[: self.top]
        else:
            chosen = order[analysis.per_graph(self.score)[order] >= self.cutoff]
        if self.score == "priority" and analysis.priorities:
            case = analysis.priorities.verdicts["case"]
            chosen = np.union1d(chosen, np.flatnonzero(case.isin(set(case.take(chosen)) - {""})))
        return chosen


class Review:
    """Where the review stands. Entries go by id, so the log outlives a run."""

    def __init__(self, analysis: Analysis, log: pd.DataFrame) -> None:
        self.analysis = analysis
        self.log = log.assign(graph=analysis.dataset.find_all(current_ids(log)))
        self.last_change = int(log["number"].max()) if len(log) else 0
        self.rules = self.log[log["kind"] == "rule"]
        rules = [Rule(analysis.scores[0]), *map(Rule.from_json, self.rules["value"])]
        self.rule = [rule for rule in rules if rule.score in analysis.scores][-1]

    def _latest(self, kind: str) -> pd.DataFrame:
        rows = self.log[self.log["kind"] == kind].drop_duplicates("graph", keep="last")
        return rows[(rows["value"] != "") & (rows["graph"] >= 0)].set_index("graph")

    @cached_property
    def strays(self) -> int:
        """Reviewed entries that are no longer in the population."""
        return self.log["entry"][(self.log["entry"] != "") & (self.log["graph"] < 0)].nunique()

    @cached_property
    def conclusions(self) -> pd.DataFrame:
        return self._latest("status")

    @cached_property
    def picks(self) -> pd.DataFrame:
        return self._latest("pick")

    @cached_property
    def notes(self) -> pd.DataFrame:
        log = self.log
        is_current = ~log["number"].isin(log["replaces"]) & (log["value"] != "")
        return log[(log["kind"] == "note") & is_current]

    @cached_property
    def order(self) -> Ints:
        return order_by(self.analysis, self.rule.score)

    @cached_property
    def by_rule(self) -> Mask:
        return self._mask(self.rule.select(self.analysis, self.order))

    @cached_property
    def selected(self) -> Mask:
        return self.by_rule | self._mask(self.picks.index)

    def _mask(self, graphs: Ints | pd.Index) -> Mask:
        mask = np.zeros(len(self.analysis.dataset), bool)
        mask[np.asarray(graphs, np.int64)] = True
        return mask

    def having(self, status: str) -> Mask:
        if status == SELECTED:
            return self.selected
        if status == TO_REVIEW:
            return self.selected & ~self._mask(self.conclusions.index)
        return self._mask(self.conclusions.index[self.conclusions["value"] == status])

    def statuses(self, graphs: Ints) -> np.ndarray:
        given = self.conclusions["value"].reindex(graphs).to_numpy(object, na_value="")
        return np.where((given == "") & self.selected[graphs], TO_REVIEW, given).astype(str)

    @cached_property
    def counts(self) -> dict[str, int]:
        names = [SELECTED, TO_REVIEW, *STATUSES]
        return {name: int(np.count_nonzero(self.having(name))) for name in names}

    def next_to_review(self, listed: Ints, after: int) -> int | None:
        """The next selected graph without a conclusion, or failing that, any listed without."""
        here = np.flatnonzero(listed == after)
        ahead = np.roll(listed, -here[0])[1:] if len(here) else listed
        wanted = self.having(TO_REVIEW)[ahead]
        if not wanted.any() and not self.selected[after]:
            wanted = ~self._mask(self.conclusions.index)[ahead]
        return int(ahead[wanted.argmax()]) if wanted.any() else None

    def unreviewed_alike(self, graph: int, score: str) -> Ints:
        group = self.analysis.alike(score)
        alike = (group == group[graph]) & ~self._mask([*self.conclusions.index, graph])
        return np.flatnonzero(alike)

    def documented(self) -> Ints:
        """The selected graphs and any others that were reviewed, in rank order."""
        noted = self.notes["graph"][self.notes["graph"] >= 0]
        wanted = self.selected | self._mask(self.conclusions.index) | self._mask(noted)
        return self.order[wanted[self.order]]
