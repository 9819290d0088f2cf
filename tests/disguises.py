"""A real ledger, written again with headings that say nothing and columns that mislead."""

import random
import string

import numpy as np
import pandas as pd

from codetect_core.graphs.completeness import readable_lines

HEADINGS = ["unknown", "none"]
DECOYS = ["balance", "line number", "row number", "foreign amount", "tax code"]


def excerpt(dataset, rng, entries=250):
    """Consecutive entries as plain lines, in the order of the file."""
    lines = readable_lines(dataset, dataset.lines)
    accounts = dataset.intake.accounts.set_index("account")
    lines["account"] = dataset.database.catalog["name"].array.take(dataset.lines["node"].to_numpy())
    lines["name"] = lines["account"].map(accounts["name"])
    lines["is_typed"] = lines["account"].map(accounts["source"]).str.startswith("Column")
    lines["cents"] = dataset.lines["amount"] // 10 ** (dataset.decimals - 2)
    lines = lines[lines["cents"] != 0].sort_values(["file", "row"], kind="stable")
    ids = lines["id"].unique()
    start = rng.randrange(max(1, len(ids) - entries))
    return lines[lines["id"].isin(ids[start : start + entries])].reset_index(drop=True)


def _money(cents):
    return (cents / 100).map("{:.2f}".format)


def _amounts(cents, layout):
    debit, credit = (_money(own).where(own > 0, "") for own in (cents, -cents))
    return {
        "signed": {"amount": _money(cents)},
        "two": {"debit": debit, "credit": credit},
        "side": {"amount": _money(cents.abs()), "side": np.where(cents > 0, "D", "C")},
    }[layout]


def _decoy(kind, lines, layout, rng):
    cents, entry = lines["cents"], lines.groupby("id", sort=False)
    if kind == "balance":
        return _money(cents.groupby(lines["account"] if rng.random() < 0.7 else cents * 0).cumsum())
    if kind == "line number":
        return (entry.cumcount() + 1) * rng.choice([1, 10])
    if kind == "row number":
        return lines.index + rng.choice([1, 50_000])
    if kind == "tax code":
        by = lines["account"] if rng.random() < 0.5 else lines.index.to_series()
        return by.map({own: rng.choice(["V0", "V1", "V2", "A1", ""]) for own in by.unique()})
    # Some entries are in another currency. One time in four, the rest repeat their own amount.
    rate = lines["id"].map({own: rng.choice([0, 0, 0, 0, 1.0834, 161.2]) for own in entry.groups})
    rate = rate.where(rate > 0, float(rng.random() < 0.25))
    foreign = (cents * rate).round()
    return _money(foreign.abs() if layout == "side" else foreign).where(rate > 0, "")


def disguised(lines, rng: random.Random):
    """The text of a CSV file, and what was done to it."""
    layout = rng.choice(["signed", "two", "side"])
    columns = {"id": lines["id"], "date": lines["date"].dt.strftime("%Y-%m-%d")}
    columns["account"] = lines["account"]
    if (lines["name"] != "").any():
        columns["name"] = lines["name"]
    if lines["is_typed"].all():
        columns["type"] = lines["account_type"]
    if "description" in lines:
        columns["description"] = lines["description"]
    columns |= _amounts(lines["cents"], layout)
    for kind in rng.sample(DECOYS, rng.randint(0, len(DECOYS))):
        columns[kind] = _decoy(kind, lines, layout, rng)
    order = rng.sample(list(columns), len(columns)) if rng.random() < 0.75 else list(columns)
    words = ["Q" + "".join(rng.choices(string.ascii_lowercase, k=6)) for _ in order]
    header = words if rng.choice(HEADINGS) == "unknown" else False
    text = pd.DataFrame(columns)[order].to_csv(index=False, header=header, sep=rng.choice(",;\t"))
    return text, f"{order}, header: {header}"


def is_read_rightly(dataset, lines):
    """The same entries, of the same accounts, amounts and dates."""
    found = readable_lines(dataset, dataset.lines).assign(cents=dataset.lines["amount"])
    found["account"] = dataset.database.catalog["name"].array.take(dataset.lines["node"].to_numpy())
    if "date" not in found:
        found["date"] = pd.NaT

    def entries(own):
        parts = own.assign(date=own["date"].astype("str").fillna(""))
        parts = parts.groupby("id")[["date", "account", "cents"]]
        return sorted(sorted(map(tuple, part.to_numpy().tolist())) for _, part in parts)

    return entries(found) == entries(lines)
