"""What a ledger seems to lack: months, a journal's months, and entry numbers."""

import numpy as np
import pandas as pd

from codetect_core.graphs.dataset import Dataset

BUSY_MONTH = 5  # lines; a month without any says little in quieter books
DENSE = 0.7  # of a series' numbers are in use, or else it was never meant to be whole
FEWEST_IN_SERIES = 4
NAMED = 5


def named(items: list[str]) -> str:
    more = f" and {len(items) - NAMED:,} more" if len(items) > NAMED else ""
    return ", ".join(items[:NAMED]) + more


def missing_periods(movements: pd.DataFrame, period: tuple[str, str] | None) -> list[str]:
    """`period` is the first and last day that the balances are said to cover."""
    dated = movements[movements["month"] != ""]
    if dated.empty:
        return []
    lines = dated.pivot_table("lines", "month", "journal", "sum", fill_value=0)
    months = [np.datetime64(text[:7], "M") for text in [*lines.index, *(period or ())]]
    first, last = min(months), max(months)
    lines = lines.reindex(np.arange(first, last + 1).astype(str), fill_value=0)
    total, found = lines.sum(axis=1), []
    usual = total[total > 0].median() if period else total.median()
    if usual >= BUSY_MONTH and (empty := total.index[total == 0].tolist()):
        found.append(f"The ledger has no entry in {named(empty)}.")
    for journal, own in lines[total > 0].items():
        absent = own.index[own == 0].tolist()
        if absent and len(absent) <= len(own) / 5:
            found.append(f"The journal {journal!r} has no entry in {named(absent)}.")
    return found


def short_year(movements: pd.DataFrame) -> list[str]:
    months = sorted(set(movements["month"]) - {""})
    if not months or np.datetime64(months[-1]) - np.datetime64(months[0]) >= 11:
        return []
    return [f"The ledger runs only from {months[0]} to {months[-1]}. Do the balances cover more?"]


def numbering_gaps(dataset: Dataset) -> pd.DataFrame:
    """The entries around each gap. A series is ids that differ only in their last number."""
    graphs = dataset.graphs[dataset.graphs["id"].str.contains(r"(?:^|\D)[0-9]{1,15}$")]
    if not dataset.intake.mapping.has("entry"):  # the ids are then row numbers
        graphs = graphs[:0]
    series = pd.factorize(graphs["id"].str.rstrip("0123456789"))[0]
    number = graphs["id"].str.replace(r"(?s)^.*[^0-9]", "", regex=True).astype("int64").to_numpy()
    order = np.lexsort((number, series))
    series, missing = series[order], np.diff(number[order]) - 1
    within = series[1:] == series[:-1]
    is_dense = pd.Series(missing == 0)[within].groupby(series[1:][within]).agg(["mean", "size"])
    dense = is_dense.index[(is_dense["mean"] >= DENSE) & (is_dense["size"] >= FEWEST_IN_SERIES)]
    at = np.flatnonzero(within & (missing > 0) & np.isin(series[1:], dense))
    before, after = graphs.iloc[order[at]], graphs.iloc[order[at + 1]]
    return pd.DataFrame(
        {
            "after_entry": before["id"].array,
            "before_entry": after["id"].array,
            "numbers_missing": missing[at],
            "from_date": before["date"].array,
            "to_date": after["date"].array,
        }
    )


def describe_gaps(gaps: pd.DataFrame) -> list[str]:
    if gaps.empty:
        return []
    largest = gaps.loc[gaps["numbers_missing"].idxmax()]
    where = f"between {largest['after_entry']} and {largest['before_entry']}"
    if len(gaps) == 1:
        return [f"The numbering skips {largest['numbers_missing']:,} {where}."]
    return [f"The numbering has {len(gaps):,} gaps, the largest {where}."]
