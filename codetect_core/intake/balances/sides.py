"""Which balances are debits, where a trial balance has one column and no side."""

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints

MOST_SEARCHED = 16  # accounts whose sides are tried in every combination
NAMED = 5


def find_signs(
    ends: pd.DataFrame, unsided: list[str], ledger: pd.DataFrame
) -> tuple[pd.Series, list[str]]:
    """By what to multiply each account's `unsided` ends, and notes on that.

    `ends` has opening and closing as written. `ledger` has, for the same accounts, the `net`
    movement and the normal `side` by type, which is 0 if unknown.
    """
    written, plus = ends[unsided].to_numpy(), pd.Series(1, ends.index)
    fits = {sign: _fits(ends, unsided, sign, ledger["net"]) for sign in (1, -1)}
    shown = fits[1].astype(int) - fits[-1].astype(int)  # the side that the ledger shows, or 0
    if not written.any():
        return plus, []
    if written.sum(axis=0).any():
        signs = _normal_sides(written, ledger["side"].to_numpy(), shown.to_numpy())
        credits = written[(signs < 0) & written.any(axis=1), -1]
        is_mixed = min((shown > 0).sum(), (shown < 0).sum()) > 0.1 * (shown != 0).sum()
        looks_normal = is_mixed or (written < 0).sum() < 0.1 * (written != 0).sum()
        if len(credits) and (looks_normal or not (signs @ written).any()):
            return pd.Series(signs, ends.index), _notes(
                ends.index[(signs == -ledger["side"]) & written.any(axis=1)]
            )
    votes = shown.sum() or (np.sign(written[:, -1]) * ledger["side"]).sum()
    if votes < 0:
        return -plus, ["In the trial balance, credits are positive and debits negative."]
    return plus, []


def _fits(ends: pd.DataFrame, unsided: list[str], sign: int, net: pd.Series) -> pd.Series:
    signed = ends.assign(**{end: ends[end] * sign for end in unsided})
    return (signed["closing"] - signed["opening"] == net) | (
        (signed["closing"] == net) & (net != 0)
    )


def _normal_sides(written: Ints, by_type: Ints, shown: Ints) -> Ints:
    """The types come first, so that a wrong entry cannot turn its own accounts round.

    Only if the trial balance does not then add up to zero is the ledger asked, as contra
    accounts need. The accounts that it leaves open take the sides that bring the sum to zero.
    """
    signs = np.where(by_type, by_type, np.where(shown, shown, 1))
    if not (signs @ written).any():
        return signs
    signs = np.where(shown, shown, signs)
    is_open = (shown == 0) & written.any(axis=1)
    doubtful = np.flatnonzero(is_open)[np.argsort(by_type[is_open] != 0, kind="stable")]
    signs[_to_turn(signs[:, None] * written, doubtful)] *= -1
    return signs


def _to_turn(signed: Ints, doubtful: Ints) -> Ints:
    """The fewest of these accounts whose other side makes every column add up to zero."""
    excess, searched = signed.sum(axis=0), doubtful[:MOST_SEARCHED]
    if not excess.any():
        return doubtful[:0]
    if len(alone := doubtful[(2 * signed[doubtful] == excess).all(axis=1)]):
        return alone[:1]
    subsets = (np.arange(2 ** len(searched))[:, None] >> np.arange(len(searched))) & 1
    found = subsets[(2 * subsets @ signed[searched] == excess).all(axis=1)]
    return searched[found[found.sum(axis=1).argmin()] > 0] if len(found) else doubtful[:0]


def _notes(against_type: pd.Index) -> list[str]:
    notes = ["In the trial balance, a positive amount is on the account's normal side."]
    if len(against_type):
        examples = ", ".join(against_type[:NAMED])
        notes.append(
            "Accounts whose normal side is not that of their type, going by the ledger and the "
            f"sum of the balances: {len(against_type):,}, such as {examples}."
        )
    return notes
