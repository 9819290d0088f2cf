"""Priority: how likely it is that an entry is wrong, and how much that would matter.

    priority = 20 + log2(odds / (1 + odds / 32)) + 0.2 · log2(at stake / the median amount)

The odds are those of all the slips of an entry's worst booking, or those of its case. The auditor's
materiality, where given, adds its own points.
"""

from itertools import compress
from typing import NamedTuple

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Floats, Ints, highest
from codetect_core.base.memory import release_memory
from codetect_core.base.progress import Progress, silent
from codetect_core.intake.tables.amounts import UNIT
from codetect_core.priority import opening_closing
from codetect_core.priority.facts import Facts
from codetect_core.priority.population import Relations
from codetect_core.priority.slips.checker import Checker, Suspects
from codetect_core.priority.slips.kinds import SLIPS
from codetect_core.priority.slips.peers import Peers
from codetect_core.priority.slips.phrases import as_columns
from codetect_core.priority.slips.scales import Weights, usual_weights
from codetect_core.priority.slips.worst import Worst, worst_slips
from codetect_core.priority.survey import Survey
from codetect_core.priority.verdicts import (
    COLUMNS,
    Verdicts,
    add_events,
    add_standing,
    add_undoing,
    as_frame,
    blank_verdicts,
)

EVEN_ODDS = 20  # the priority of a median amount that is as likely wrong as not
LEAST = 0.0001  # 0 is kept for what is not judged
SURE = 32  # odds beyond these add little, and leave the order to the money
MONEY = 0.2
PETTY = 3  # what the smallest amounts lose besides
OF_CONCERN = 1 / 8  # lower odds name no concern
FOLLOWER = 5  # a case's other entries stand this far below its first, so as not to fill the head
# Where ordinary business looks the same, a suspicion names no concern. Its bits lose the first
# number, and above the second they hardly grow.
EXCUSED, CEILING, GROWTH = 3, -7, 0.25


def priority_of(odds: Floats, at_stake: Floats, relations: Relations) -> Floats:
    likelihood = np.log2(odds / (1 + odds / SURE))
    matter = MONEY * np.log2(at_stake.clip(1) / relations.typical)
    return EVEN_ODDS + likelihood + matter + relations.materiality.points(at_stake)


class Slips(NamedTuple):
    """What the peers say of a partition's entries."""

    booking: Ints  # the worst of each entry that has any
    priority: Floats  # of each of those
    told: list[tuple[Ints, Verdicts]]  # for each kind of slip: entries, and their verdicts


def judge(
    survey: Survey,
    peers: Peers,
    relations: Relations,
    progress: Progress = silent,
    weights: Weights | None = None,
) -> pd.DataFrame:
    """The `COLUMNS` for each of a partition's entries. `relations` has its bookings' ties."""
    facts = Facts(survey, relations)
    return verdicts_of(facts, find_slips(facts, peers, progress, weights))


def find_slips(
    facts: Facts, peers: Peers, progress: Progress = silent, weights: Weights | None = None
) -> Slips:
    if not len(facts.bookings):
        return Slips(np.zeros(0, np.int64), np.zeros(0), [])
    checker = Checker(facts, peers)
    worst = worst_slips(checker, weights or usual_weights(), progress)
    release_memory()
    return _choose_and_tell(checker, worst, facts.relations)


def verdicts_of(facts: Facts, slips: Slips) -> pd.DataFrame:
    """This needs no peers, so that a large ledger's can be dropped first."""
    verdicts, entry = blank_verdicts(len(facts.survey.dataset)), facts.bookings.entry
    for entries, told in slips.told:
        for name, values in told.items():
            verdicts[name][entries] = values
    judged = entry[slips.booking]
    verdicts["priority"][judged] = slips.priority
    verdicts["booking"][judged] = slips.booking - np.searchsorted(entry, judged)
    if len(entry):
        _add_cases(verdicts, entry, facts.relations)
        add_events(verdicts, facts)
        add_undoing(verdicts, facts)
        add_standing(verdicts, facts)
    for code, reason in opening_closing.REASONS.items():
        verdicts["concern"][facts.survey.apart == code] = opening_closing.CONCERN
        verdicts["reason"][facts.survey.apart == code] = reason
    verdicts["priority"] = verdicts["priority"].round(4)
    return as_frame(verdicts)


def _excused(odds: Floats) -> Floats:
    """Lower, but in the same order: a strong suspicion still stands above a weak one."""
    odds = odds / 2**EXCUSED
    return np.minimum(odds, 2.0**CEILING * (odds / 2.0**CEILING) ** GROWTH)


def _choose_and_tell(checker: Checker, worst: Worst, relations: Relations) -> Slips:
    entry, at_stake = checker.bookings.entry, worst.at_stake.astype(float)
    is_petty = np.maximum(worst.at_stake, checker.bookings.amount) < relations.petty

    def priority_at(odds: Floats, booking: Ints | slice) -> Floats:
        priority = priority_of(odds, at_stake[booking], relations)
        return (priority - PETTY * is_petty[booking]).clip(LEAST)

    odds = worst.odds + _excused(worst.innocent_odds)
    _, chosen = highest(entry, priority_at(odds, slice(None)), int(entry[-1]) + 1)
    chosen = chosen[chosen >= 0]

    doubted = chosen[worst.odds[chosen] >= OF_CONCERN]
    checker = checker.about(doubted)
    told, is_told = [], np.zeros(len(entry), bool)
    for code, name in enumerate(SLIPS):
        booking = doubted[worst.slip[doubted] == code]
        if name == "unusual":  # which comes last, and takes what no other reason was found for
            booking = doubted[~is_told[doubted]]
        if len(booking):
            booking, verdicts = _tell(checker, worst.suspects(name, booking))
            is_told[booking] = True
            told.append((entry[booking], verdicts))
    # What no reason can be given for must not stand among the concerns.
    odds = np.where(is_told, odds, odds.clip(max=OF_CONCERN))
    return Slips(chosen, priority_at(odds[chosen], chosen), told)


def _tell(checker: Checker, suspects: Suspects) -> tuple[Ints, Verdicts]:
    """The bookings for which there is a reason, and their verdicts."""
    findings = list(SLIPS[suspects.slip].tell(checker, suspects))
    # A concern must rest on something that the reader can count.
    is_told = np.array([bool(own.reason) for own in findings])
    suspects, findings = suspects.take(is_told), list(compress(findings, is_told))
    booking, entry = suspects.booking, checker.bookings.entry
    verdicts = blank_verdicts(len(booking))
    for name, values in as_columns(findings).items():
        verdicts[name][:] = values
    verdicts["at_stake"] = suspects.at_stake / UNIT
    verdicts["slip"][:] = suspects.slip
    verdicts["slip"][verdicts["is_only_rarity"]] = "unusual"
    verdicts["concern"][:] = [SLIPS[slip].concern for slip in verdicts["slip"]]

    in_entry = np.bincount(entry)[entry[booking]]
    for i in np.flatnonzero(in_entry > 1):
        amount = checker.money(checker.bookings.amount[booking[i]])
        which = f"This is about the one of {amount} among its {in_entry[i]:,} bookings."
        verdicts["reason"][i] += f" {which}"
    return booking, verdicts


def _add_cases(verdicts: Verdicts, entry: Ints, relations: Relations) -> None:
    """An entry of a case is told and reviewed with that case, whatever else it may have."""
    for number, own in relations.ties.in_cases.groupby("case"):
        case = relations.cases.iloc[number]
        entries = entry[own.index]
        priority = priority_of(np.exp2(case["bits"]), np.array(case["at_stake"], float), relations)
        for name in COLUMNS.keys() - {"priority"}:
            verdicts[name][entries] = COLUMNS[name]
        np.maximum.at(verdicts["priority"], entries, priority - FOLLOWER * ~own["leads_case"])
        verdicts["case"][entries] = f"C{number + 1}"
        verdicts["concern"][entries] = case["concern"]
        verdicts["reason"][entries] = case["reason"]
        verdicts["at_stake"][entries] = case["at_stake"] / UNIT
