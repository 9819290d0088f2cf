"""What priority holds against one entry: the lines in doubt, their correction, and the evidence."""

from fractions import Fraction
from functools import cached_property

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask
from codetect_core.knowledge.events import SENSELESS, kind_bits
from codetect_core.priority.bookings import Bookings, find_bookings, kinds_of
from codetect_core.priority.events import find_events
from codetect_core.priority.usual_bookings import TEXTS
from codetect_core.priority.verdicts import OVERPAYMENTS
from codetect_core.priority.wording import words_of
from codetect_core.results.analysis import Analysis


class Corrections:
    def __init__(self, analysis: Analysis) -> None:
        assert analysis.priorities
        self.dataset = analysis.dataset
        self.verdicts = analysis.priorities.verdicts
        self._is_earlier = analysis.priorities.is_earlier
        self.bookings: Bookings = find_bookings(self.dataset, ~analysis.priorities.is_apart)
        self._signatures = self.bookings.signature.view(np.int64)

    def _booking(self, entry: int) -> int:
        first = np.searchsorted(self.bookings.entry, entry)
        return int(first + self.verdicts["booking"].iat[entry])

    def _in_booking(self, entry: int) -> Mask:
        first, end = self.dataset.line_start[entry : entry + 2]
        return self.bookings.of_line[first:end] == self._booking(entry)

    def doubted(self, entry: int) -> Mask:
        """Which of the entry's lines the reason is about."""
        verdict, lines = self.verdicts.iloc[entry], self.dataset.lines_of(entry)
        if not verdict["slip"] or not verdict["reason"]:
            return np.zeros(len(lines), bool)
        if verdict["slip"] in OVERPAYMENTS:
            return self._of_payment(entry)
        if verdict["slip"] == "senseless":
            return self._of_flow(entry)
        doubted = self._in_booking(entry)
        if verdict["slip"] == "layering":
            detours = self.bookings.detours
            passed = detours["node"][detours["booking"] == self._booking(entry)]
            doubted &= lines["node"].isin(passed).to_numpy()
        elif verdict["wrong_account"]:
            accounts = self.bookings.accounts.take(lines["node"])
            doubted &= accounts == verdict["wrong_account"]
        if verdict["wrong_side"]:
            doubted &= np.sign(lines["amount"].to_numpy()) == verdict["wrong_side"]
        if verdict["slip"] == "layering":
            doubted &= lines["amount"].isin(-lines["amount"][doubted]).to_numpy()
        return doubted

    def overpaying(self, entry: int) -> Mask:
        """The debits to the supplier who was paid twice or too much."""
        verdict, lines = self.verdicts.iloc[entry], self.dataset.lines_of(entry)
        debits = self._in_booking(entry) & (lines["amount"] > 0).to_numpy()
        if verdict["slip"] == "paid_twice":
            is_meant = lines["amount"].to_numpy() == self._at_stake(entry)
        else:
            debits &= self.bookings.accounts.take(lines["node"]) == verdict["wrong_account"]
            is_meant = self._are_of_party(lines, self.party_of(entry))
        return debits & is_meant if (debits & is_meant).any() else debits

    def party_of(self, entry: int) -> str:
        return self.bookings.parties[self.bookings.party[self._booking(entry)]]

    def _are_of_party(self, lines: pd.DataFrame, party: str) -> Mask:
        """A line that names no party has that of its booking."""
        booking = self.bookings.of_line[lines.index]
        is_theirs = np.asarray(self.bookings.parties == party)[self.bookings.party[booking]]
        if "party" in lines:
            is_theirs = np.where(lines["party"] == "", is_theirs, lines["party"] == party)
        return is_theirs & (booking >= 0)

    def _at_stake(self, entry: int) -> int:
        """In the units of the lines."""
        return round(self.verdicts["at_stake"].iat[entry] * 10**self.dataset.decimals)

    def _of_payment(self, entry: int) -> Mask:
        """The whole booking or, in a payment run, the one supplier's lines."""
        in_booking, overpaying = self._in_booking(entry), self.overpaying(entry)
        is_debit = (self.dataset.lines_of(entry)["amount"] > 0).to_numpy()
        pays_others = (in_booking & is_debit & ~overpaying).any()
        return overpaying if pays_others else in_booking

    def _of_flow(self, entry: int) -> Mask:
        """The debits and credits that make the flow with no business meaning."""
        kinds, lines = kinds_of(self.dataset), self.dataset.lines_of(entry)
        flow = SENSELESS[self._senseless[self._booking(entry)]]
        meant = np.where(lines["amount"] > 0, flow.debit, flow.credit)
        return self._in_booking(entry) & (kind_bits(kinds)[lines["node"]] & meant != 0)

    @cached_property
    def _senseless(self) -> Ints:
        return find_events(self.bookings, kinds_of(self.dataset)).senseless

    def corrected(self, entry: int) -> pd.DataFrame | None:
        """The entry's lines as they probably should have been: `account` and `amount`.

        A line that should not be there has the amount 0. None where no correction is proposed.
        """
        verdict, lines = self.verdicts.iloc[entry], self.dataset.lines_of(entry)
        doubted = self.doubted(entry)
        account = self.bookings.accounts.take(lines["node"]).to_numpy(object)
        amount = lines["amount"].to_numpy(copy=True)
        if verdict["right_account"]:
            account[doubted] = verdict["right_account"]
        elif verdict["right_amount"]:
            wrong = int(self.bookings.amount[self._booking(entry)])
            amount[doubted] = _rescaled(amount[doubted], int(verdict["right_amount"]), wrong)
        elif verdict["slip"] == "reversed":
            amount[doubted] *= -1
        elif verdict["slip"] in ("duplicate", "layering"):
            amount[doubted] = 0
        elif verdict["slip"] in OVERPAYMENTS:
            paid = int(amount[doubted].clip(min=0).sum())
            if self._at_stake(entry) > paid:  # the excess built up over several payments
                return None
            amount[doubted] = _rescaled(amount[doubted], paid - self._at_stake(entry), paid)
        else:
            return None
        return pd.DataFrame({"account": account, "amount": amount})

    def cited(self, entry: int) -> Ints:
        """The entries that the reason names, adds up or counts in its favour, or its case."""
        verdict = self.verdicts.iloc[entry]
        if verdict["case"]:
            return np.flatnonzero(self.verdicts["case"] == verdict["case"])
        if verdict["original"]:
            return self._named(verdict)
        if verdict["slip"] == "overpaid":
            return self._of_supplier(entry)
        # An earlier release's reason counts the entries that go without the detour.
        if verdict["slip"] == "layering" and not self._is_earlier:
            return self._with_detour(entry)
        if verdict["signature"] or verdict["right_account"]:
            return self._counted(entry)
        return np.arange(0)

    def _named(self, verdict: pd.Series) -> Ints:
        """The original and, of a payment, the bill that it had paid."""
        original = self.dataset.find(verdict["original"])
        if original is None:  # beyond the head of a run on a cluster
            return np.arange(0)
        if verdict["slip"] != "paid_twice":
            return np.array([original])
        ids, settled_with = self.dataset.graphs["id"], self.verdicts["settled_with"]
        is_bill = (settled_with == verdict["original"]) | (ids == settled_with.iat[original])
        bills = ids[is_bill]  # a payment run has many
        named = [bill for bill, name in bills.items() if f"entry {name}," in verdict["reason"]]
        return np.unique([original, *named])

    def _of_supplier(self, entry: int) -> Ints:
        """Its bills and payments on the account, this one among them."""
        lines = self.dataset.lines
        is_account = np.asarray(self.bookings.accounts == self.verdicts["wrong_account"].iat[entry])
        lines = lines[is_account[lines["node"]]]
        return np.unique(lines["graph"][self._are_of_party(lines, self.party_of(entry))])

    def _with_detour(self, entry: int) -> Ints:
        detours = self.bookings.detours
        accounts = self.bookings.accounts.take(detours["node"])
        rows = detours["booking"][accounts == self.verdicts["wrong_account"].iat[entry]].to_numpy()
        return np.unique(self.bookings.entry[rows[rows != self._booking(entry)]])

    def _counted(self, entry: int) -> Ints:
        verdict, bookings = self.verdicts.iloc[entry], self.bookings
        rows: Ints
        if verdict["signature"]:
            rows = np.flatnonzero(self._signatures == verdict["signature"])
        else:
            rows = self._with_leg(verdict["right_account"], verdict["wrong_side"])
        rows = rows[rows != self._booking(entry)]
        if verdict["high"]:
            amount = bookings.amount[rows]
            rows = rows[(verdict["low"] <= amount) & (amount <= verdict["high"])]
        for column, index in TEXTS.items():
            if verdict[column]:
                texts = getattr(bookings, index).take(getattr(bookings, column)[rows])
                rows = rows[texts == verdict[column]]
        if verdict["word"]:
            wording, place = np.unique(bookings.wording[rows], return_inverse=True)
            holder, word = words_of(bookings.wordings.take(wording))
            rows = rows[np.isin(place, holder[word == verdict["word"]])]
        return np.unique(bookings.entry[rows])

    def _with_leg(self, account: str, side: int) -> Ints:
        legs = self.bookings.legs
        is_on_account = np.asarray(self.bookings.accounts == account)[legs["node"]]
        return legs["booking"][is_on_account & (np.sign(legs["amount"]) == side)].to_numpy()


def _rescaled(amounts: Ints, right: int, wrong: int) -> Ints:
    """In proportion, with any rounding on the largest debit so that the balance is kept."""
    scaled = np.array([round(Fraction(int(own) * right, wrong)) for own in amounts])
    if not amounts.sum():
        scaled[scaled.argmax()] -= scaled.sum()
    return scaled
