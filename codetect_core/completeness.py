"""The facts about a population that an auditor documents before testing it."""

import numpy as np
import pandas as pd

from codetect_core.arrays import Ints, sums
from codetect_core.dataset import Dataset
from codetect_core.tables.amounts import format_amount


def differences(dataset: Dataset) -> Ints:
    """Debits less credits for each entry, in minor units."""
    lines = dataset.lines
    return sums(lines["graph"].to_numpy(), lines["amount"].to_numpy(), len(dataset))


def summarise(dataset: Dataset) -> dict[str, str]:
    intake, lines, words = dataset.intake, dataset.lines, dataset.words
    ends = [lines[end] for end in (["node"] if dataset.is_ledger else ["source", "target"])]
    nodes = dataset.database.catalog.iloc[np.flatnonzero(np.bincount(np.concatenate(ends)))]
    dates = dataset.graphs["date"]
    facts = {
        "Rows read": f"{intake.rows_read:,}",
        "Rows used": f"{intake.rows_read - len(intake.set_aside):,}",
        "Rows set aside": f"{len(intake.set_aside):,}",
        words.graphs.capitalize(): f"{len(dataset):,}",
        words.nodes.capitalize(): f"{nodes['name'].nunique():,}",
        f"{words.label.capitalize()}s": f"{nodes['label'].nunique():,}",
        "Period": f"{dates.min():%Y-%m-%d} to {dates.max():%Y-%m-%d}"
        if dataset.is_dated
        else "no dates",
    }
    if not dataset.is_ledger:
        return facts | {"Edges": f"{dataset.database.multiplicity.sum():,}"}
    amount = lines["amount"].to_numpy()
    return facts | {
        "Total debits": format_amount(int(amount[amount > 0].sum()), dataset.decimals),
        "Total credits": format_amount(-int(amount[amount < 0].sum()), dataset.decimals),
        "Unbalanced entries": f"{np.count_nonzero(differences(dataset)):,}",
    }


def readable_lines(dataset: Dataset, lines: pd.DataFrame) -> pd.DataFrame:
    """Some of a dataset's lines, with names in place of codes."""
    catalog = dataset.database.catalog
    shown = {"id": dataset.graphs["id"].array.take(lines["graph"].to_numpy())}
    if dataset.is_ledger:
        amount = lines["amount"].to_numpy() / 10**dataset.decimals
        shown |= {
            "account": catalog["title"].array.take(lines["node"].to_numpy()),
            "account_type": catalog["label"].array.take(lines["node"].to_numpy()),
            "debit": np.where(amount > 0, amount, np.nan),
            "credit": np.where(amount < 0, -amount, np.nan),
        }
    else:
        for end in ("source", "target"):
            shown[end] = catalog["title"].array.take(lines[end].to_numpy())
            shown[f"{end}_label"] = catalog["label"].array.take(lines[end].to_numpy())
    rest = ["multiplicity", "description", "date", "entered", "user", "journal", "file", "row"]
    return pd.DataFrame(shown | {name: lines[name].array for name in rest if name in lines})
