"""What priority holds against one entry: the lines in doubt, their correction, and the evidence."""

from fractions import Fraction

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask
from codetect_core.priority.bookings import Bookings, find_bookings
from codetect_core.priority.usual_bookings import TEXTS
from codetect_core.priority.wording import words_of
from codetect_core.results.analysis import Analysis


class Corrections:
    def __init__(self, analysis: Analysis) -> None:
        assert analysis.priorities
        self.dataset = analysis.dataset
        self.verdicts = analysis.priorities.verdicts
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
        elif verdict["slip"] in ("duplicate", "paid_twice", "layering"):
            amount[doubted] = 0
        else:
            return None
        return pd.DataFrame({"account": account, "amount": amount})

    def cited(self, entry: int) -> Ints:
        """The entries that the reason counts in favour of the correction, or those of its case."""
        verdict, bookings = self.verdicts.iloc[entry], self.bookings
        if verdict["case"]:
            return np.flatnonzero(self.verdicts["case"] == verdict["case"])
        if verdict["original"]:
            found = self.dataset.find(verdict["original"])
            return np.array([] if found is None else [found], np.int64)
        if verdict["right_account"] and not verdict["signature"]:
            rows = self._with_leg(verdict["right_account"], verdict["wrong_side"])
        else:
            rows = np.flatnonzero(self._signatures == verdict["signature"])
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
