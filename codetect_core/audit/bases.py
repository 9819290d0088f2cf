"""The figures from which auditors set materiality."""

from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from codetect_core.audit.tie_out import tie_out
from codetect_core.base.arrays import Ints, Mask, sums
from codetect_core.base.remembering import remembered
from codetect_core.graphs.dataset import Dataset
from codetect_core.intake.tables.amounts import MAX_DECIMALS
from codetect_core.knowledge.classes import ASSETS, PROFIT_AND_LOSS, account_classes
from codetect_core.results.analysis import Analysis


class Base(NamedTuple):
    amount: float
    basis: str  # where it comes from, and for which date


def materiality_bases(analysis: Analysis, year_end: date | None) -> dict[str, float]:
    """Of the year that ends then. None where only the head of a ranking is held."""
    return {name: base.amount for name, base in _bases(analysis, year_end).items()}


def basis_of_each(analysis: Analysis, year_end: date | None) -> dict[str, str]:
    """What each of the `materiality_bases` rests on."""
    return {name: base.basis for name, base in _bases(analysis, year_end).items()}


@remembered
def _bases(analysis: Analysis, year_end: date | None) -> dict[str, Base]:
    dataset = analysis.dataset
    if not dataset.is_ledger or dataset.intake.population:
        return {}
    classes, dates = account_classes(dataset.database.catalog), dataset.graphs["date"]
    if not {"income", "expense"} & set(classes):
        return {}

    def net_debits(entries: Mask, kinds: list[str]) -> float:
        units = _by_account(dataset, entries)[np.isin(classes, kinds)].sum()
        return int(units) / 10**dataset.decimals

    end = pd.Timestamp(year_end)
    is_apart = analysis.priorities.is_apart if analysis.priorities else np.zeros(len(dates), bool)
    is_opening = is_apart & (dates == dates.min()).to_numpy()
    is_later = ~is_apart & (dates.dt.normalize() > end).to_numpy()
    in_year = ~is_apart & ~_is_outside(dates, end)
    span = f"in the twelve months to {year_end}" if year_end else "at any date"
    until = f"up to {year_end}" if year_end else "at any date"
    bases = {
        "Revenue": Base(-net_debits(in_year, ["income"]), f"Income in the ledger {span}."),
        "Profit": Base(
            -net_debits(in_year, PROFIT_AND_LOSS), f"Income less expense in the ledger {span}."
        ),
    }
    assets = net_debits((~is_apart & ~is_later) | is_opening, ASSETS)
    if stated := _stated_assets(analysis, is_later, year_end):
        bases["Assets"] = stated
    elif is_opening.any():
        bases["Assets"] = Base(assets, f"The ledger's opening entries, and its entries {until}.")
    else:
        basis = f"The ledger's entries {until}. It has no opening balances."
        bases["Change in assets"] = Base(assets, basis)
    return bases


def _by_account(dataset: Dataset, entries: Mask) -> Ints:
    """The net debit of these entries on each row of the catalog, in minor units."""
    lines = dataset.lines
    amounts = np.where(entries[lines["graph"].to_numpy()], lines["amount"].to_numpy(), 0)
    return sums(lines["node"].to_numpy(), amounts, len(dataset.database.catalog))


def outside_the_year(analysis: Analysis, year_end: date | None) -> int:
    """How many entries are. They are tested all the same, but the bases are of the year."""
    return int(_is_outside(analysis.dataset.graphs["date"], pd.Timestamp(year_end)).sum())


def _is_outside(dates: pd.Series, end: pd.Timestamp) -> Mask:
    days = dates.dt.normalize()
    return ((days > end) | (days <= end - pd.DateOffset(years=1))).to_numpy()


def _stated_assets(analysis: Analysis, is_later: Mask, year_end: date | None) -> Base | None:
    """By the closing balances. These may be of the year end, or of the ledger's last day."""
    dataset, intake = analysis.dataset, analysis.dataset.intake
    if not intake.trial_balance and intake.balances["closing"].isna().all():
        return None
    accounts = tie_out(analysis).accounts().dropna(subset="closing").set_index("account")
    if accounts.empty:
        return None
    titles = accounts["name"].mask(accounts["name"] == "", accounts.index.to_series())
    classes = account_classes(pd.DataFrame({"label": accounts["type"], "title": titles}))
    is_asset = np.isin(classes, ASSETS)
    closing = round(float(accounts["closing"][is_asset].sum()), MAX_DECIMALS)
    source = f"The {'trial balance' if intake.trial_balance else 'audit file'}'s closing balances"
    if not is_later.any():
        return Base(closing, f"{source}.")

    later = pd.Series(_by_account(dataset, is_later), dataset.database.catalog["name"])
    later = later.reindex(accounts.index, fill_value=0) / 10**dataset.decimals
    difference = accounts["difference"][later != 0]
    tie_with_later = (difference == 0).sum()
    tie_without = (difference == -later[later != 0]).sum()
    if tie_with_later > tie_without:
        text = dataset.currency.text
        moved = float(later[is_asset].sum())
        return Base(
            round(closing - moved, MAX_DECIMALS),
            f"{source} of {text(closing)}, less the {text(moved)} "
            f"that entries after {year_end} add.",
        )
    if tie_without > tie_with_later:
        return Base(closing, f"{source}, which do not hold the entries after {year_end}.")
    return Base(closing, f"{source}. Whether they hold the entries after {year_end} is not clear.")
