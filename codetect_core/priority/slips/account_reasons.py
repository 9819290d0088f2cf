"""Why an account is probably wrong, told by the one circle that makes the best case."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, highest
from codetect_core.priority.slips.checker import Checker, Suspects, makes_case, ratio
from codetect_core.priority.slips.phrases import (
    MOST_NAMED,
    Cited,
    Finding,
    counted,
    listed,
    sized,
    things,
)
from codetect_core.priority.slips.rarity import is_few
from codetect_core.priority.usual_bookings import TEXTS

# In bits. Of two cases about as strong, a reader follows the closer one more easily.
CLOSENESS = {"wording": 3, "party": 3, "word": 2, "amount": 1, "journal": 0}
AGREEMENT = 6  # bits for a circle that all agrees
# The share of a circle that must have the right account, for the circle to be about that.
LEAST_SHARE = {"wording": 0.2, "party": 0.2, "word": 0.4, "amount": 0.75, "journal": 0.95}
STRONG = 4  # bits for a circle that makes a case, where others only lean
USUAL = 0.75  # the share from which an account is the rule beside the other legs alone
MANY = 12  # bookings, for the other legs alone to say anything
ONE_IN = 20  # at least, for an account to be unusual
SHORT_NAME = 12  # letters: such a name is a number, and can stand for the account


class _Told(NamedTuple):
    """What one reason says."""

    kind: str  # of circle; "rest" for those with the same other legs, or "" where none speaks
    text: str  # its wording, word, party or journal
    others: int
    support: int
    against: int
    is_strong: bool
    leg: int
    right: int
    amount: int
    signature: int  # as corrected


def tell_wrong_accounts(checker: Checker, suspects: Suspects) -> Iterator[Finding]:
    legs, everyone = checker.peers.legs, checker.peers.everyone
    whole_ledger = np.zeros(len(suspects.booking), np.int64)
    signature = legs.with_account(suspects.wrong, suspects.right)
    by_rest = {
        "others": everyone.with_rest(whole_ledger, legs.rest[suspects.wrong]) - 1,
        "support": everyone.count(whole_ledger, signature),
        "against": checker.as_booked(suspects.booking)["all", "any"],
    }
    told = _best_circles(checker, suspects)
    has_circle = (told["kind"] != "").to_numpy()
    others, support, against = (np.where(has_circle, told[c], own) for c, own in by_rest.items())
    is_strong = makes_case(support, against) & (support >= USUAL * others)
    told = told.assign(
        kind=told["kind"].mask(~has_circle & is_strong & (support >= MANY), "rest"),
        others=others,
        support=support,
        against=against,
        is_strong=is_strong,
        leg=suspects.wrong,
        right=suspects.right,
        amount=checker.bookings.amount[suspects.booking],
        signature=checker.peers.habits.signatures.to_numpy().view(np.int64)[signature],
    )
    teller = _Teller(checker)
    rows = zip(*(told[name].tolist() for name in _Told._fields), strict=True)
    return (teller.finding(_Told(*row)) for row in rows)


def _best_circles(checker: Checker, suspects: Suspects) -> pd.DataFrame:
    """For each suspect: the `kind` of circle or "", its `text`, and its other bookings' counts."""
    peers, booked = checker.peers, checker.booked.take(suspects.booking)
    habits, each = peers.habits, np.arange(len(booked))
    wording, party, journal = (booked[c].to_numpy() for c in ("wording", "party", "journal"))
    holder, word = peers.terms.words_in(wording)
    place = peers.terms.place_of_amount(booked["amount"].to_numpy())
    candidates = {
        "wording": (peers.kinds["wording"], each, wording),
        "party": (peers.kinds["party"], each, party),
        "word": (peers.by_word, holder, word),
        "amount": (peers.by_amount(place), each, place),
        "journal": (peers.by_journal, each, journal),
    }
    kinds = np.array(list(candidates))
    tables = []
    for kind, (circles, suspect, circle) in candidates.items():
        wrong = suspects.wrong[suspect]
        right_code = 2 * suspects.right[suspect] + peers.legs.is_debit[wrong]
        table = {
            "suspect": suspect,
            "kind": list(candidates).index(kind),
            "circle": circle,
            "others": circles.others(circle),
            "support": circles.with_leg(circle, right_code),
            "against": (circles.with_leg(circle, peers.legs.code[wrong]) - 1).clip(0),
        }
        tables.append(pd.DataFrame(table))
    table = pd.concat(tables, ignore_index=True)

    others, support, against = (table[c].to_numpy() for c in ("others", "support", "against"))
    code = table["kind"].to_numpy()
    share = support / others.clip(1)
    # Of two bookings alone, each would be the evidence against the other.
    leans = makes_case(support, against, fewest=2)
    leans &= share >= np.array([LEAST_SHARE[kind] for kind in kinds])[code]
    merit = ratio(support, against).clip(max=STRONG) + STRONG * makes_case(support, against)
    merit += AGREEMENT * share + np.array([CLOSENESS[kind] for kind in kinds])[code]
    merit = np.where(leans, merit, -np.inf)
    top, best = highest(table["suspect"].to_numpy(), merit, len(each))
    table = table.take(best).reset_index(drop=True)
    table = table.assign(kind=np.where(top > -np.inf, kinds[code[best]], ""), text="")
    texts = {name: getattr(habits, index) for name, index in TEXTS.items()}
    texts["word"] = peers.terms.words
    for kind, own in texts.items():
        is_kind = table["kind"] == kind
        table.loc[is_kind, "text"] = own.take(table["circle"][is_kind])
    return table


def _cited(told: _Told) -> Cited:
    if told.kind == "rest":
        return Cited(signature=told.signature)
    if told.kind == "amount":
        return Cited(low=told.amount, high=told.amount)
    circle: dict[str, Any] = {told.kind: told.text}
    return Cited(**circle)


class _Teller:
    def __init__(self, checker: Checker) -> None:
        self.checker, self.legs = checker, checker.peers.legs
        self.titles, self.names = checker.titles, self.legs.accounts.tolist()
        self.beside = cache(self._beside)

    def finding(self, told: _Told) -> Finding:
        wrong = int(self.legs.account[told.leg])
        is_debit = self.legs.is_debit[told.leg]
        side = "debit" if is_debit else "credit"
        doubted = partial(
            Finding, wrong_account=self.names[wrong], wrong_side=1 if is_debit else -1
        )
        if not told.kind:
            return doubted(reason=self._rarity(told, wrong, side), is_only_rarity=True)
        cited = _cited(told)
        circle = cited.circle + sized(self.checker, cited.low, cited.high)
        if told.kind == "rest":
            circle = self.beside(told.leg)
        how_sure = "Probably" if told.is_strong else "Perhaps"
        conclusion = f"{how_sure} {self.titles[told.right]}, not {self.titles[wrong]}"
        reason = f"{conclusion}: {self._evidence(told, circle, side, wrong)}."
        return doubted(reason=reason, right_account=self.names[told.right], cited=cited)

    def _evidence(self, told: _Told, circle: str, side: str, wrong: int) -> str:
        whole = f"the other {told.others:,} {things(self.checker)}{circle}"
        if told.support == told.others and not told.against:
            return f"{whole} went there"
        theirs = f"{counted(told.support, side + 's', side)} {self._short(told.right)}"
        ours = f"{counted(told.against, side + 's', side)} {self._short(wrong)}"
        return f"of {whole}, {theirs} and {ours}"

    def _short(self, account: int) -> str:
        name = self.names[account]
        return name if len(name) <= SHORT_NAME else self.titles[account]

    def _rarity(self, told: _Told, wrong: int, side: str) -> str:
        if told.others < ONE_IN * (told.against + 1) or not is_few(told.against, told.others):
            return ""
        others = f"the other {told.others:,} {things(self.checker)}{self.beside(told.leg)}"
        ours = counted(told.against, side + "s", side)
        return f"{self.titles[wrong]} is unusual here: of {others}, {ours} it."

    def _beside(self, leg: int) -> str:
        """The bookings whose other legs are those of this leg's signature."""
        signature = self.legs.signature[leg]
        rest: Ints = np.arange(*self.legs.start[signature : signature + 2])
        rest = rest[rest != leg]
        if len(rest) > MOST_NAMED:
            return f" that differ in this one of its {len(rest) + 1:,} accounts at most"
        own_side = self.legs.is_debit[leg]
        sides = []
        for is_debit in not own_side, own_side:
            accounts = self.legs.account[rest[self.legs.is_debit[rest] == is_debit]]
            titles = sorted(self.titles[accounts])
            if is_debit == own_side:
                titles.append("one more account" if titles else "one account")
            if titles:
                sides.append(f"{'debit' if is_debit else 'credit'} {listed(titles)}")
        return f" that {' and '.join(sides)}"
