"""The facts about a population that an auditor documents before testing it."""

import operator
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd

from codetect_core.arrays import Ints, sums
from codetect_core.dataset import Dataset, Intake, place
from codetect_core.tables.amounts import format_amount


def differences(dataset: Dataset) -> Ints:
    """Debits less credits for each entry, in minor units."""
    lines = dataset.lines
    return sums(lines["graph"].to_numpy(), lines["amount"].to_numpy(), len(dataset))


@dataclass(frozen=True)
class Totals:
    """Totals of disjoint sets of graphs add up."""

    graphs: int
    lines: int
    edges: int
    debits: int
    credits: int
    unbalanced: int
    nodes: Counter[tuple[str, str]]  # lines by name and label
    days: Counter[pd.Timestamp]  # the first and the last
    currencies: Counter[str]

    def __add__(self, other: "Totals") -> "Totals":
        return Totals(*map(operator.add, vars(self).values(), vars(other).values()))


def totals_of(dataset: Dataset) -> Totals:
    lines, catalog, dates = dataset.lines, dataset.database.catalog, dataset.graphs["date"]
    ends = ["node"] if dataset.is_ledger else ["source", "target"]
    uses = sum(np.bincount(lines[end], minlength=len(catalog)) for end in ends)
    nodes = pd.Series(uses, pd.MultiIndex.from_frame(catalog[["name", "label"]]))
    amount = lines["amount"].to_numpy() if dataset.is_ledger else np.zeros(0, np.int64)
    debits = int(amount.clip(0).sum())
    return Totals(
        graphs=len(dataset),
        lines=len(lines),
        edges=int(dataset.database.multiplicity.sum()),
        debits=debits,
        credits=debits - int(amount.sum()),
        unbalanced=int(np.count_nonzero(differences(dataset))) if dataset.is_ledger else 0,
        nodes=+Counter(nodes.to_dict()),
        days=Counter([dates.min(), dates.max()] * dataset.is_dated),
        currencies=Counter(lines.get("currency", pd.Series()).value_counts().to_dict()),
    )


def summarise(dataset: Dataset) -> dict[str, str]:
    return dataset.intake.population or describe_totals(totals_of(dataset), dataset.intake, dataset)


def describe_totals(totals: Totals, intake: Intake, like: Dataset) -> dict[str, str]:
    """`like` gives the words and the decimals."""
    words, days = like.words, totals.days
    facts = {
        "Rows read": f"{intake.rows_read:,}",
        "Rows used": f"{intake.rows_read - len(intake.set_aside):,}",
        "Rows set aside": f"{len(intake.set_aside):,}",
        words.graphs.capitalize(): f"{totals.graphs:,}",
        words.nodes.capitalize(): f"{len({name for name, _ in totals.nodes}):,}",
        f"{words.label.capitalize()}s": f"{len({label for _, label in totals.nodes}):,}",
        "Period": f"{min(days):%Y-%m-%d} to {max(days):%Y-%m-%d}" if days else "no dates",
    }
    if not like.is_ledger:
        return facts | {"Edges": f"{totals.edges:,}"}
    mixed = [f"{name} ({n:,} lines)" for name, n in totals.currencies.most_common() if name]
    if len(mixed) > 1:
        facts["Mixed currencies"] = ", ".join(mixed[:6]) + (", …" if len(mixed) > 6 else "")
    return facts | {
        "Lines": f"{totals.lines:,}",
        "Total debits": format_amount(totals.debits, like.decimals),
        "Total credits": format_amount(totals.credits, like.decimals),
        "Unbalanced entries": f"{totals.unbalanced:,}",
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


def suspect_ids(dataset: Dataset) -> list[str]:
    """Ids stay as written, but these spellings are seldom what was meant."""
    ids = pd.concat([dataset.graphs["id"], dataset.database.catalog["name"]])
    faults = {
        r"^\d(?:[.,]\d+)?[eE]\+\d+$": "looks like a number that a spreadsheet has shortened",
        "^[０-９]+$": "has full-width digits, so it differs from the same id in plain ones",
    }
    found = {fault: ids[ids.str.contains(pattern)] for pattern, fault in faults.items()}
    return [f"The id {own.iloc[0]!r} {fault}." for fault, own in found.items() if len(own)]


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
