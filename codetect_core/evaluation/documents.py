"""Parties, document numbers and clearing marks of planted lines, where a ledger has them.

They have random draws of their own, so a seed plants the same errors with or without them.
"""

import re

import numpy as np
import pandas as pd

STREAM = 1  # tells these draws from the others of the same seed
SUFFIXED_SHARE = 0.5  # of the copies
SUFFIXES = ["A", "-1", "/2"]  # as clerks add them when the software refuses a number


def document_draws(seed: int) -> np.random.Generator:
    return np.random.default_rng([seed, STREAM])


def parties_of_accounts(
    moved: pd.DataFrame, lines: pd.DataFrame, rng: np.random.Generator
) -> list[str]:
    """For each moved line, the party of a random one of its new account's `lines`."""
    rows_of_node = lines.groupby("node").indices
    places = list(zip(moved["entry"], moved["node"], strict=True))
    drawn = {}
    for entry, node in dict.fromkeys(places):  # lines that moved together share a party
        if node in rows_of_node:
            drawn[entry, node] = lines["party"].iat[rng.choice(rows_of_node[node])]
    return [drawn.get(place, "") for place in places]


def references_of_copies(copies: pd.DataFrame, rng: np.random.Generator) -> list[str]:
    """Half of the entries get a suffix on every number that they have."""
    entries = rng.permutation(copies["entry"].unique().tolist())
    # Rounding at random keeps the share right where there is only one copy.
    count = int(SUFFIXED_SHARE * len(entries) + rng.random())
    suffixes = {entry: str(rng.choice(SUFFIXES)) for entry in entries[:count]}
    return [
        reference + suffixes.get(entry, "") if reference else ""
        for entry, reference in zip(copies["entry"], copies["reference"], strict=True)
    ]


def fresh_references(models: list[str], used: pd.Series) -> list[str]:
    """For each model, the next unused number of its series. A blank takes another's series."""
    taken = set(used.unique()) - {""}
    if not taken:
        return models
    any_series = min(taken)
    fresh = []
    for model in models:
        reference = model or any_series
        while reference in taken:
            reference = _next_number(reference)
        taken.add(reference)
        fresh.append(reference)
    return fresh


def _next_number(reference: str) -> str:
    parts = re.fullmatch(r"(.*?)([0-9]{1,18})([^0-9]*)", reference, re.DOTALL)
    if not parts:
        return reference + "1"
    before, digits, after = parts.groups()
    return before + str(int(digits) + 1).zfill(len(digits)) + after
