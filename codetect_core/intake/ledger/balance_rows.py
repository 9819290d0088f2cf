"""Rows that state a balance, where the lines stand account by account."""

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask, group_totals
from codetect_core.intake.ledger.sum_rows import Figures
from codetect_core.intake.tables.amounts import CENT
from codetect_core.intake.tables.contents import MOST, NEARLY_ALL, holds_numbers, numbers
from codetect_core.intake.tables.table import Table, is_blank


def running_balance(table: Table, names: list[str], net: Ints, account: Ints) -> pd.Series | None:
    """In cents, the column that moves by the rows' amounts, within each account or throughout."""
    sample = table.sample()
    for name in (name for name in names if holds_numbers(sample[name])):
        text = table.cells[name]
        balance = pd.Series(np.rint(numbers(text) / CENT)).mask(is_blank(text))
        for steps in balance.groupby(account).diff(), balance.diff():
            judged = steps.notna() & (steps != 0) & (net != 0)
            follows = (steps.abs() == np.abs(net))[judged]
            if len(follows) > 1 and follows.mean() >= MOST and balance.notna().mean() > 0.5:
                return balance
    return None


def not_followed(balance: pd.Series, net: Ints, section: Ints) -> Mask:
    """Rows with an amount that a running balance steps over."""
    steps = balance - balance.ffill().groupby(section).shift()
    is_followed = steps.abs() == np.abs(net)
    is_passed = balance.isna() & is_followed.where(balance.notna()).groupby(section).bfill().eq(1)
    return ((is_passed | (steps == 0)) & (net != 0)).to_numpy(bool)


def at_the_edges(
    figures: Figures, section: Ints, aside: Mask, *, lacks: Mask, is_telling: Mask, is_key: bool
) -> Mask:
    """Opening and closing balances: first or last in their account, and lacking what lines have.

    `is_telling` marks the rows for which that lack is enough. The others must unbalance the books,
    or have no entry id.
    """
    lines, lacks = ~aside & ~lacks, ~aside & lacks
    lines_above = pd.Series(lines).groupby(section).cumsum().to_numpy()
    is_first = pd.Series(~aside).groupby(section).cumsum().to_numpy() == 1
    so_far = pd.Series(figures.net * (lines | (lacks & is_first))).groupby(section).cumsum()
    is_last = lines_above == group_totals(section, lines)
    gives_balance = (so_far.abs() == np.abs(figures.net)).to_numpy() | (figures.net == 0)
    found = lacks & (is_first | (is_last & gives_balance))
    before, after = figures.imbalance(aside), figures.imbalance(aside | found)
    if not lines.any() or found.sum() < NEARLY_ALL * lacks.sum() or after > before:
        return np.zeros(len(found), bool)
    return found if after == 0 < before or is_key else found & is_telling
