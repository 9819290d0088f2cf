"""The figures from which auditors set materiality."""

from datetime import date

import numpy as np
import pandas as pd

from codetect_core.audit.tie_out import tie_out
from codetect_core.base.arrays import Mask, sums
from codetect_core.base.remembering import remembered
from codetect_core.knowledge.classes import ASSETS, PROFIT_AND_LOSS, account_classes
from codetect_core.results.analysis import Analysis


@remembered
def materiality_bases(analysis: Analysis, year_end: date | None) -> dict[str, float]:
    """Of the year that ends then. None where only the head of a ranking is held."""
    dataset = analysis.dataset
    if not dataset.is_ledger or dataset.intake.population:
        return {}
    catalog, lines, dates = dataset.database.catalog, dataset.lines, dataset.graphs["date"]
    classes = account_classes(catalog)

    def net_debits(entries: Mask, kinds: list[str]) -> float:
        amounts = lines["amount"].to_numpy() * entries[lines["graph"].to_numpy()]
        by_account = sums(lines["node"].to_numpy(), amounts, len(catalog))
        return int(by_account[np.isin(classes, kinds)].sum()) / 10**dataset.decimals

    end = pd.Timestamp(year_end)
    is_apart = analysis.priorities.is_apart if analysis.priorities else np.zeros(len(dates), bool)
    is_opening = is_apart & (dates == dates.min()).to_numpy()
    so_far = ~is_apart & ~(dates.dt.normalize() > end).to_numpy()
    in_year = ~is_apart & ~_is_outside(dates, end)
    bases = {
        "Revenue": -net_debits(in_year, ["income"]),
        "Profit": -net_debits(in_year, PROFIT_AND_LOSS),
    }
    if (stated := _stated_assets(analysis)) is not None:
        bases["Assets"] = stated
    else:
        name = "Assets" if is_opening.any() else "Change in assets"
        bases[name] = net_debits(so_far | is_opening, ASSETS)
    return bases if {"income", "expense"} & set(classes) else {}


def outside_the_year(analysis: Analysis, year_end: date | None) -> int:
    """How many entries are. They are tested all the same, but the bases are of the year."""
    return int(_is_outside(analysis.dataset.graphs["date"], pd.Timestamp(year_end)).sum())


def _is_outside(dates: pd.Series, end: pd.Timestamp) -> Mask:
    days = dates.dt.normalize()
    return ((days > end) | (days <= end - pd.DateOffset(years=1))).to_numpy()


def _stated_assets(analysis: Analysis) -> float | None:
    intake = analysis.dataset.intake
    if not intake.trial_balance and intake.balances["closing"].isna().all():
        return None
    accounts = tie_out(analysis).accounts().dropna(subset="closing")
    classes = account_classes(accounts.rename(columns={"type": "label", "name": "title"}))
    return float(accounts["closing"][np.isin(classes, ASSETS)].sum()) if len(accounts) else None
