"""The facts about a population that an auditor documents before testing it."""

import numpy as np
import pandas as pd

from codetect_core.arrays import Ints, sums
from codetect_core.dataset import Dataset, place
from codetect_core.tables.amounts import format_amount


def differences(dataset: Dataset) -> Ints:
    """Debits less credits for each entry, in minor units."""
    lines = dataset.lines
    return sums(lines["graph"].to_numpy(), lines["amount"].to_numpy(), len(dataset))


def summarise(dataset: Dataset) -> dict[str, str]:
    intake, lines, words = dataset.intake, dataset.lines, dataset.words
    if intake.population:
        return intake.population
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
    currencies = lines.get("currency", pd.Series()).value_counts().drop("", errors="ignore")
    if len(currencies) > 1:
        counts = [f"{name} ({count:,} lines)" for name, count in currencies.items()]
        facts["Mixed currencies"] = ", ".join(counts[:6]) + (", …" if len(counts) > 6 else "")
    return facts | {
        "Lines": f"{len(lines):,}",
        "Total debits": format_amount(int(amount[amount > 0].sum()), dataset.decimals),
        "Total credits": format_amount(-int(amount[amount < 0].sum()), dataset.decimals),
        "Unbalanced entries": f"{np.count_nonzero(differences(dataset)):,}",
    }


def summary_text(dataset: Dataset) -> str:
    intake = dataset.intake
    lines = [f"{name + ':':<20} {value}" for name, value in summarise(dataset).items()]
    roles = [f"{role}={'+'.join(names)}" for role, names in intake.mapping.columns.items() if names]
    if roles:
        lines.append(f"{'Columns:':<20} {', '.join(roles)}")
    if len(intake.accounts):
        sources = [
            f"{name} ({n:,})" for name, n in intake.accounts["source"].value_counts().items()
        ]
        lines.append(f"{'Account types from:':<20} {', '.join(sources)}")
    for reason, rows in intake.set_aside.groupby("reason"):
        lines.append(f"Set aside: {reason}: {len(rows):,} (first: {place(rows, 0)}).")
    return "\n".join(lines + [f"Note: {note}" for note in intake.notes])


def unbalanced_entries(dataset: Dataset) -> pd.DataFrame:
    difference = differences(dataset)
    entries = dataset.graphs.assign(difference=difference / 10**dataset.decimals)
    return entries[difference != 0]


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
    rest = ["multiplicity", "description", "date", "entered", "user", "journal", "currency"]
    rest += ["file", "row"]
    return pd.DataFrame(shown | {name: lines[name].array for name in rest if name in lines})
