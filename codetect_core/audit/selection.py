"""What each criterion matches and selects. The selection is their union."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from codetect_core.audit.absent import absent
from codetect_core.audit.criteria import SAMPLES, Criterion
from codetect_core.audit.engagement import Engagement
from codetect_core.audit.flags import Flags
from codetect_core.audit.rule import HEAD, Rule
from codetect_core.audit.sampling import monetary_unit_sample, random_sample
from codetect_core.base.arrays import Ints, Mask
from codetect_core.base.remembering import remembered
from codetect_core.results.analysis import Analysis
from codetect_core.results.ranking import order_by


@dataclass(frozen=True, eq=False, kw_only=True)
class Choice:
    """One criterion's part in the selection."""

    name: str
    description: str
    rationale: str = ""
    why_fewer: str = ""
    matched: Mask
    selected: Mask


def mask_of(graphs: Ints, size: int) -> Mask:
    mask = np.zeros(size, bool)
    mask[np.asarray(graphs, np.int64)] = True
    return mask


@remembered
def apply_criteria(
    analysis: Analysis, rule: Rule, criteria: tuple[Criterion, ...], engagement: Engagement
) -> list[Choice]:
    return list(_choices(analysis, rule, criteria, Flags(analysis.dataset, engagement)))


def _choices(
    analysis: Analysis, rule: Rule, criteria: tuple[Criterion, ...], flags: Flags
) -> Iterator[Choice]:
    dataset, order = analysis.dataset, order_by(analysis, rule.score)
    head = mask_of(rule.select(analysis, order), len(dataset))
    description = rule.describe(dataset.words)
    yield Choice(
        name=HEAD, description=description, rationale=rule.rationale, matched=head, selected=head
    )
    # Samples come last, and draw on the rest. Opening balances would swallow a sample by money.
    rest = ~head & ~analysis.priorities.is_apart if analysis.priorities else ~head
    for criterion in sorted(criteria, key=lambda own: own.take in SAMPLES):
        matched, remark = matching(analysis, criterion, flags)
        if criterion.take in SAMPLES:
            matched &= rest
            chosen, how = _sample(analysis, criterion, np.flatnonzero(matched))
            remark += how
        else:
            chosen = order[matched[order]][: criterion.size if criterion.take == "top" else None]
        rest[chosen] = False
        yield Choice(
            name=criterion.name,
            description=criterion.describe(analysis) + remark,
            rationale=criterion.rationale,
            why_fewer=criterion.why_fewer,
            matched=matched,
            selected=mask_of(chosen, len(dataset)),
        )


def matching(analysis: Analysis, criterion: Criterion, flags: Flags) -> tuple[Mask, str]:
    """With a remark, if this ledger cannot tell."""
    matched = criterion.filter.mask(analysis)
    for name in criterion.flags:
        if name not in flags.available:
            return np.zeros_like(matched), f" NOT APPLIED: “{name}” is not available here."
        matched &= flags.raised(name)
    own, priorities = criterion.filter, analysis.priorities
    if own.one_off and (not priorities or priorities.is_earlier):
        return matched, " NOT APPLIED: this ranking did not look for one-off events."
    types = own.labels + (own.flow or ())
    return matched, absent(analysis.dataset, label=types, name=own.accounts, **own.on_lines)


def _sample(analysis: Analysis, criterion: Criterion, among: Ints) -> tuple[Ints, str]:
    graphs = analysis.dataset.graphs
    if criterion.take == "random":
        return among[random_sample(graphs["id"].take(among), criterion.size, criterion.seed)], ""
    amounts = np.nan_to_num(graphs["amount"].to_numpy()[among])
    sample = monetary_unit_sample(amounts, criterion.size, criterion.seed)
    money = analysis.dataset.currency.text
    how = f" In the order of their ids, every {money(sample.interval)} from {money(sample.start)}."
    return among[sample.positions], how
