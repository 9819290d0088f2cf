"""Which standard chart a ledger follows: the one it names, or one that its accounts bear out."""

import re

import numpy as np
import pandas as pd

from codetect_core import knowledge
from codetect_core.graphs.mapping import Mapping
from codetect_core.intake.tables.guess import export_of
from codetect_core.intake.tables.table import Table
from codetect_core.knowledge.account_names import are_akin
from codetect_core.knowledge.charts import CHARTS, digits_of, types_from_chart
from codetect_core.knowledge.classes import family_of_type

MOSTLY = 0.75
FEWEST_NAMES = 3


def preamble_field(table: Table, name: str) -> str:
    """A field of the row above the header, where the export has one."""
    field = export_of(table)[1].get(name, 0)
    return "".join(next(iter(table.preambles.values()), [])[field - 1 : field])


def find_chart(table: Table, mapping: Mapping, accounts: pd.DataFrame) -> str:
    """`accounts` has each one's number, type `by_name`, and lines `debited` and `credited`."""
    named = export_of(table)[1].get("chart", "") + preamble_field(table, "chart_field")
    if named in CHARTS:
        return named
    if named[-1:].isdigit():  # one that is not known here
        return "none"
    accounts = accounts[accounts["account"].map(digits_of) != ""]
    headings = " ".join(mapping.columns["account"] + mapping.columns["debit_account"])
    merit = {name: _merit(name, accounts, knowledge.folded(headings)) for name in CHARTS}
    best = max(merit, key=merit.__getitem__)
    return best if merit[best] else "none"


def _merit(name: str, accounts: pd.DataFrame, headings: str) -> float:
    """0 for a chart that must not be applied."""
    chart, codes = CHARTS[name], accounts["account"].tolist()
    types = types_from_chart(name, codes)
    pairs = [pair for pair in zip(types, accounts["by_name"], strict=True) if all(pair)]
    fits = [_agreement(*pair) for pair in pairs]
    usage = _usage(types, accounts)
    if not codes or usage < MOSTLY or (fits and np.mean(np.array(fits) > 0) < MOSTLY):
        return 0
    by_names = float(np.mean(fits)) if len(fits) >= FEWEST_NAMES else 0
    if "signature" not in chart:
        covers_books = len({family_of_type(kind) for _, kind in pairs} - {""}) >= 3
        return (by_names + usage) * bool(by_names and covers_books)
    numbers = list(map(digits_of, codes))
    marks = np.mean([any(own.startswith(mark) for own in numbers) for mark in chart["signature"]])
    in_language = bool(re.search(chart["headers"], headings))
    is_borne_out = in_language and (marks > 0 or by_names > 0.7)
    is_borne_out |= marks >= 0.3 and by_names > 0.7
    # With neither names nor headings to go by, the ledger must fill the chart from end to end.
    has_results = {"income", "expense"} <= set(map(family_of_type, types))
    is_borne_out |= marks >= 0.8 and usage >= 0.9 and has_results and all(types)
    return float(by_names + usage + marks + 0.3 * in_language) * bool(is_borne_out)


def _agreement(charted: str, by_name: str) -> float:
    broad = knowledge.load("accounts")["broad"]
    if by_name == charted or by_name in broad.get(charted, []):
        return 1
    return 0.5 * are_akin(by_name, charted)


def _usage(types: list[str], accounts: pd.DataFrame) -> float:
    """The share of its income and expense accounts that are mostly on their natural side."""
    lean = np.sign(accounts["debited"] - accounts["credited"]).to_numpy()
    side = np.array([{"expense": 1, "income": -1}.get(family_of_type(own), 0) for own in types])
    weight = np.sqrt(accounts["lines"].to_numpy()) * (side * lean != 0)
    return float(weight[side == lean].sum() / weight.sum()) if weight.any() else MOSTLY
