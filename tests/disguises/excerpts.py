"""The lines of a real ledger, and pieces of it."""

from codetect_core.graphs.completeness import readable_lines


def plain_lines(dataset):
    """Every line with an amount, in the order of the file."""
    lines = readable_lines(dataset, dataset.lines)
    accounts = dataset.intake.accounts.set_index("account")
    lines["account"] = dataset.database.catalog["name"].array.take(dataset.lines["node"].to_numpy())
    lines["name"] = lines["account"].map(accounts["name"])
    lines["is_typed"] = lines["account"].map(accounts["source"]).str.startswith("Column")
    lines["cents"] = dataset.lines["amount"] * 100 // 10**dataset.decimals
    if "date" in lines:  # a SIE line may have a date of its own, which no table would give it
        lines["date"] = lines.groupby("id")["date"].transform("first")
    return lines[lines["cents"] != 0].sort_values(["file", "row"], kind="stable")


def consecutive(lines, rng, entries):
    ids = lines["id"].unique()
    start = rng.randrange(max(1, len(ids) - entries))
    return lines[lines["id"].isin(ids[start : start + entries])].reset_index(drop=True)


def excerpt(dataset, rng, entries=250):
    """Consecutive entries as plain lines, in the order of the file."""
    return consecutive(plain_lines(dataset), rng, entries)
