"""Where the review stands, as its log tells it."""

import json
from functools import cached_property

import numpy as np
import pandas as pd

from codetect_core.audit.criteria import BY_HAND, KEPT, Criterion
from codetect_core.audit.engagement import Engagement
from codetect_core.audit.flags import Flags
from codetect_core.audit.log import Orphan, current_ids, merged
from codetect_core.audit.rule import Rule
from codetect_core.audit.selection import Choice, apply_criteria, mask_of
from codetect_core.audit.signatures import Contents, SignOff, read_sign_offs
from codetect_core.audit.signed_selection import thawed
from codetect_core.base.arrays import Ints, Mask
from codetect_core.base.money import Currency
from codetect_core.results.analysis import Analysis
from codetect_core.results.ranking import order_by

CLEARED, FOLLOW_UP, FINDING = STATUSES = ["Cleared", "Follow up", "Finding"]
TO_REVIEW, SELECTED = "To review", "Selected"


class Review:
    """Entries go by id, so the log outlives a run."""

    def __init__(
        self, analysis: Analysis, log: pd.DataFrame, contents: Contents | None = None
    ) -> None:
        """`Saved.review` gives the `contents`, against which signatures are checked."""
        self.analysis, self.contents = analysis, contents
        self.log = log.assign(graph=analysis.dataset.find_all(current_ids(log)))
        self.last_change = int(log["number"].max()) if len(log) else 0
        self.rules = self.log[log["kind"] == "rule"]
        rules = [Rule(analysis.scores[0]), *map(Rule.from_json, self.rules["value"])]
        self.rule = [rule for rule in rules if rule.score in analysis.scores][-1]
        self.stated = Engagement.from_fields(merged(log, "engagement"))

    @cached_property
    def engagement(self) -> Engagement:
        return self.stated.completed(self.analysis)

    @cached_property
    def currency(self) -> Currency:
        dataset, code = self.analysis.dataset, self.stated.currency
        return Currency.of(code, dataset.decimals) if code else dataset.currency

    @property
    def flags(self) -> Flags:
        return Flags(self.analysis.dataset, self.engagement)

    @cached_property
    def criteria(self) -> tuple[Criterion, ...]:
        by_name: dict[str, Criterion] = {}
        for change in self.log[self.log["kind"].isin(["criterion", "dropped"])].itertuples():
            if change.kind == "dropped":
                by_name.pop(change.value, None)
            else:
                criterion = Criterion.from_fields(json.loads(change.value))
                by_name[criterion.name] = criterion
        return tuple(by_name.values())

    def latest(self, kind: str) -> pd.DataFrame:
        """The change of this kind that holds for each graph, indexed by graph."""
        rows = self.log[self.log["kind"] == kind].drop_duplicates("graph", keep="last")
        return rows[(rows["value"] != "") & (rows["graph"] >= 0)].set_index("graph")

    @cached_property
    def sign_offs(self) -> dict[str, SignOff]:
        return read_sign_offs(self.log, self.contents)

    @property
    def holding(self) -> list[SignOff]:
        """The sign-offs that are not void, the preparer's first."""
        return [own for own in self.sign_offs.values() if not own.voided_by]

    @cached_property
    def orphans(self) -> list[tuple[str, str]]:
        """The last id and status of each reviewed entry that is no longer in the population."""
        log = self.log.assign(entry=current_ids(self.log))
        lost = log[(log["entry"] != "") & (log["graph"] < 0)]
        given = lost[lost["kind"] == "status"]
        statuses = dict(zip(given["entry"], given["value"], strict=True))
        orphans = []
        for name in lost["entry"].unique():
            orphan = Orphan.named(name)
            orphans.append((orphan.entry if orphan else name, statuses.get(name, "")))
        return orphans

    @property
    def strays(self) -> int:
        return len(self.orphans)

    @cached_property
    def cleared_without_note(self) -> int:
        """The line that names an entry's group is no note."""
        notes = self.notes
        group_line = "Marked together with " + self.groups.reindex(notes["graph"]) + "."
        is_written = notes["value"].to_numpy(object) != group_line.to_numpy(object)
        noted = notes["graph"][is_written & (notes["graph"] >= 0)]
        return int(np.count_nonzero(self.having(CLEARED) & ~self._mask(noted)))

    @cached_property
    def conclusions(self) -> pd.DataFrame:
        return self.latest("status")

    @cached_property
    def groups(self) -> pd.Series:
        """For each graph that was concluded in a group, the id of the one that was looked at."""
        groups = self.latest("group")
        holds = groups["number"] > self.conclusions["number"].reindex(groups.index)
        return groups["value"][holds]

    @cached_property
    def picks(self) -> pd.DataFrame:
        return self.latest("pick")

    @cached_property
    def notes(self) -> pd.DataFrame:
        log = self.log
        is_current = ~log["number"].isin(log["replaces"]) & (log["value"] != "")
        return log[(log["kind"] == "note") & is_current]

    @cached_property
    def order(self) -> Ints:
        return order_by(self.analysis, self.rule.score)

    @cached_property
    def intended(self) -> list[Choice]:
        """What the criteria and the auditor's hand have chosen. Once signed, as it was then."""
        for signed in self.holding:
            if "selection" in signed.fields:
                return thawed(signed.fields["selection"], len(self.analysis.dataset))
        choices = apply_criteria(self.analysis, self.rule, self.criteria, self.engagement)
        about = "Each has its own reason."
        return choices + _unless_empty(BY_HAND, about, self._mask(self.picks.index))

    @cached_property
    def choices(self) -> list[Choice]:
        """A conclusion keeps its entry in the selection, so that none is lost from the counts."""
        kept = self._mask(self.conclusions.index) & ~_union(self.intended)
        about = "No criterion chooses these now, but they have a conclusion, and so they stay."
        return self.intended + _unless_empty(KEPT, about, kept)

    @cached_property
    def selected(self) -> Mask:
        return _union(self.choices)

    def chosen_by(self, graphs: Ints) -> list[str]:
        """The names of the criteria that chose each."""
        return ["; ".join(own.name for own in self.choices if own.selected[g]) for g in graphs]

    def _mask(self, graphs: Ints | pd.Index) -> Mask:
        return mask_of(graphs, len(self.analysis.dataset))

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
        """The first is the sum of the others."""
        names = [SELECTED, TO_REVIEW, *STATUSES]
        return {name: int(np.count_nonzero(self.having(name))) for name in names}

    def next_to_review(self, listed: Ints, after: int) -> int | None:
        """The next selected graph without a conclusion, or failing that, any listed without."""
        here = np.flatnonzero(listed == after)
        ahead = np.roll(listed, -here[0])[1:] if len(here) else listed
        wanted = self.having(TO_REVIEW)[ahead]
        if not wanted.any() and not _union(self.intended)[after]:
            wanted = ~self._mask(self.conclusions.index)[ahead]
        return int(ahead[wanted.argmax()]) if wanted.any() else None

    def unreviewed_alike(self, graph: int, score: str) -> Ints:
        group = self.analysis.alike(score)
        alike = (group == group[graph]) & ~self._mask([*self.conclusions.index, graph])
        return np.flatnonzero(alike)

    def documented(self) -> Ints:
        """The selected graphs and any others that have a note, in rank order."""
        wanted = self.selected | self._mask(self.notes["graph"][self.notes["graph"] >= 0])
        return self.order[wanted[self.order]]


def _union(choices: list[Choice]) -> Mask:
    return np.logical_or.reduce([own.selected for own in choices])


def _unless_empty(name: str, description: str, graphs: Mask) -> list[Choice]:
    choice = Choice(name=name, description=description, matched=graphs, selected=graphs)
    return [choice] if graphs.any() else []
