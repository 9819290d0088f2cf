"""Priority: how likely it is that an entry is wrong, and how much that would matter.

    priority = 20 + log2(odds / (1 + odds / 32)) + 0.2 · log2(at stake / the median amount)

The odds are those of all the slips of an entry's worst booking, or those of its case. The auditor's
materiality, where given, adds its own points.
"""

from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Floats, Ints, group_totals, highest
from codetect_core.base.progress import Progress, silent
from codetect_core.priority import opening_closing
from codetect_core.priority.bookings import UNIT, money
from codetect_core.priority.population import Relations, Survey
from codetect_core.priority.schemes.cases import SCHEMES
from codetect_core.priority.slips.checker import Checker, Suspects
from codetect_core.priority.slips.kinds import SLIPS, all_suspects
from codetect_core.priority.slips.peers import Peers
from codetect_core.priority.slips.phrases import Finding
from codetect_core.priority.slips.scales import Weights, usual_weights, weigh
from codetect_core.surprise.parts import Parts

EVEN_ODDS = 20  # the priority of a median amount that is as likely wrong as not
LEAST = 0.0001  # 0 is kept for what is not judged
SURE = 32  # odds beyond these add little, and leave the order to the money
MONEY = 0.2
PETTY = 3  # what the smallest amounts lose besides
OF_CONCERN = 1 / 16  # lower odds name no concern
CORRECTION_FIRST = 3  # in bits: a correction is told, unless rarity alone is this much stronger
FOLLOWER = 5  # a case's other entries stand this far below its first, so as not to fill the head
CONCERNS = [
    *dict.fromkeys(slip.concern for slip in SLIPS.values()),
    *SCHEMES,
    opening_closing.CONCERN,
]
STAGE = "Judging each entry"

# What is kept of each entry, with the value that stands for none.
COLUMNS = {
    "priority": 0.0,
    "concern": "",
    "at_stake": 0.0,
    "case": "",
    "slip": "",
    "booking": 0,  # its place within the entry
    "original": "",  # the id of the entry that it repeats
    "undone_by": "",  # the id of a later one that reverses or corrects it
    "undone": "",  # the sentence that says so
    **vars(Finding(reason="")),
}


def priority_of(odds: Floats, at_stake: Floats, relations: Relations) -> Floats:
    likelihood = np.log2(odds / (1 + odds / SURE))
    matter = MONEY * np.log2(at_stake.clip(1) / relations.typical)
    return EVEN_ODDS + likelihood + matter + relations.materiality.points(at_stake)


def witnesses_of(
    survey: Survey, peers: Peers, ties: pd.DataFrame
) -> tuple[Checker, dict[str, Floats]]:
    pattern = survey.elements.census.pattern_of_graph
    parts = Parts(survey.elements, peers.habits.tally).all()
    surprise = {name: part.bits[pattern] for name, part in parts.items() if name != "volume"}
    return Checker(survey.bookings, peers, survey.dataset.database.catalog, ties), surprise


def judge(
    survey: Survey,
    peers: Peers,
    relations: Relations,
    progress: Progress = silent,
    weights: Weights | None = None,
) -> pd.DataFrame:
    """The `COLUMNS` for each of a partition's entries. `relations` has its bookings' ties."""
    size = len(survey.dataset)
    verdicts = {name: _blank(none, size) for name, none in COLUMNS.items()}
    if len(survey.bookings):
        checker, surprise = witnesses_of(survey, peers, relations.ties)
        worst = _worst_slips(checker, surprise, weights or usual_weights(), progress)
        _add_slips(verdicts, checker, worst, relations)
        _add_cases(verdicts, survey.bookings.entry, relations)
        _add_later_entries(verdicts, survey.bookings.entry, relations.ties)
    for code, reason in opening_closing.REASONS.items():
        verdicts["concern"][survey.apart == code] = opening_closing.CONCERN
        verdicts["reason"][survey.apart == code] = reason
    verdicts["priority"] = verdicts["priority"].round(4)
    texts = [name for name, none in COLUMNS.items() if none == ""]
    return pd.DataFrame(verdicts, copy=False).astype(dict.fromkeys(texts, "str"))


def _blank(none: object, size: int) -> np.ndarray:
    return np.full(size, none, object if none == "" else None)


@dataclass(frozen=True, eq=False)
class _Worst:
    """For each booking: the odds of all its slips, and the likeliest of them."""

    odds: Floats
    merit: Floats
    slip: Ints  # a position in SLIPS
    at_stake: Ints
    wrong: Ints
    right: Ints


def _worst_slips(
    checker: Checker, surprise: dict[str, Floats], weights: Weights, progress: Progress
) -> _Worst:
    size = len(checker.bookings)
    worst = _Worst(np.zeros(size), np.full(size, -np.inf), *np.zeros((4, size), np.int64))
    done = 0
    for suspects in all_suspects(checker, surprise):
        progress(STAGE, done, size)
        bits = weigh(suspects, weights)
        np.add.at(worst.odds, suspects.booking, np.exp2(bits))
        if suspects.slip == "unusual":
            bits -= CORRECTION_FIRST
            done += len(bits)
        place, booking = pd.factorize(suspects.booking)
        merit, row = highest(place, bits, len(booking))
        is_better = merit > worst.merit[booking]
        booking, row = booking[is_better], row[is_better]
        worst.merit[booking] = merit[is_better]
        worst.slip[booking] = list(SLIPS).index(suspects.slip)
        for name in "at_stake", "wrong", "right":
            getattr(worst, name)[booking] = getattr(suspects, name)[row]
    return worst


def _add_slips(
    verdicts: dict[str, np.ndarray], checker: Checker, worst: _Worst, relations: Relations
) -> None:
    entry = checker.bookings.entry
    priority = priority_of(worst.odds, worst.at_stake.astype(float), relations)
    is_petty = np.maximum(worst.at_stake, checker.bookings.amount) < relations.petty
    priority = (priority - PETTY * is_petty).clip(LEAST)
    _, chosen = highest(entry, priority, len(verdicts["priority"]))
    chosen = chosen[chosen >= 0]
    verdicts["priority"][entry[chosen]] = priority[chosen]
    verdicts["booking"][entry[chosen]] = chosen - np.searchsorted(entry, entry[chosen])

    chosen = chosen[worst.odds[chosen] >= OF_CONCERN]
    verdicts["at_stake"][entry[chosen]] = worst.at_stake[chosen] / UNIT
    in_entry = group_totals(entry)
    for code, (name, slip) in enumerate(SLIPS.items()):
        booking = chosen[worst.slip[chosen] == code]
        suspects = Suspects(
            slip=name,
            booking=booking,
            at_stake=worst.at_stake[booking],
            wrong=worst.wrong[booking],
            right=worst.right[booking],
            witnesses={},
        )
        own = entry[booking]
        verdicts["slip"][own] = name
        findings = list(slip.tell(checker, suspects))
        for field in fields(Finding):
            verdicts[field.name][own] = [getattr(finding, field.name) for finding in findings]
        verdicts["slip"][own[verdicts["is_only_rarity"][own]]] = "unusual"
        verdicts["concern"][own] = [SLIPS[told].concern for told in verdicts["slip"][own]]
        if name == "duplicate":
            verdicts["original"][own] = checker.ties["original"].take(booking)
        for one in booking[(in_entry[booking] > 1) & (verdicts["reason"][own] != "")]:
            amount = money(checker.bookings.amount[one])
            which = f"Of its {in_entry[one]:,} bookings, the one of {amount}"
            verdicts["reason"][entry[one]] = f"{which} stands out. {verdicts['reason'][entry[one]]}"


def _add_cases(verdicts: dict[str, np.ndarray], entry: Ints, relations: Relations) -> None:
    """An entry of a case is told and reviewed with that case, whatever else it may have."""
    members = relations.ties[relations.ties["case"] >= 0]
    for number, own in members.groupby("case"):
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


def _add_later_entries(verdicts: dict[str, np.ndarray], entry: Ints, ties: pd.DataFrame) -> None:
    place = np.arange(len(entry)) - np.searchsorted(entry, entry)
    is_told = (ties["undone_by"] != "").to_numpy() & (place == verdicts["booking"][entry])
    told = ties[is_told]
    days = told["undone_on"].to_numpy().astype("datetime64[D]").astype(str)
    what = np.where(group_totals(entry)[is_told] > 1, "one of its bookings", "it")
    how = np.where(told["is_reversed"], "reverses {}", "moves the amount of {} to another account")
    verdicts["undone_by"][entry[is_told]] = told["undone_by"]
    verdicts["undone"][entry[is_told]] = [
        f"Entry {later} of {day} {done.format(thing)}."
        for later, day, done, thing in zip(told["undone_by"], days, how, what, strict=True)
    ]
