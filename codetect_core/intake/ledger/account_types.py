"""A type for every account, from the best source that has one."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from os.path import commonprefix
from typing import Any

import numpy as np
import pandas as pd

from codetect_core import knowledge
from codetect_core.base.arrays import first_rows, packed
from codetect_core.graphs.database import UNLABELLED
from codetect_core.graphs.mapping import Mapping
from codetect_core.intake.tables.guess import export_of
from codetect_core.intake.tables.table import Table

PLAIN_TYPES: list[str] = knowledge.load("accounts")["types"]
CHARTS: dict[str, Any] = knowledge.load("accounts")["charts"]
BY_USER, BY_COLUMN, BY_DIGITS = "You", "Column", "Leading digits"
DESCRIBED = ["account", "account_name", "account_type"]


def count_accounts(lines: pd.DataFrame) -> pd.DataFrame:
    """Lines by account, name and type as written. Counts of several parts can be stacked."""
    given = [name for name in DESCRIBED if name in lines]
    group, kinds = pd.factorize(packed(*(pd.factorize(lines[name])[0] for name in given)))
    first = first_rows(group, len(kinds))
    counts = lines[given].take(first).reindex(columns=DESCRIBED, fill_value="").astype("str")
    return counts.assign(lines=np.bincount(group, minlength=len(first)))


def type_accounts(
    table: Table, mapping: Mapping, counts: pd.DataFrame
) -> tuple[pd.DataFrame, Mapping]:
    """Account, name, lines, type and the type's source; and the mapping with its chart."""
    export = export_of(table)[1]
    written = counts["account_type"].str.normalize("NFC").replace(export.get("types", {}))
    counts = counts.assign(account_type=written)
    accounts = counts.groupby("account", as_index=False)["lines"].sum()
    codes = accounts["account"].tolist()
    names = _usual(counts, "account_name").reindex(codes, fill_value="").tolist()
    stated = _usual(counts, "account_type").reindex(codes, fill_value="").tolist()
    _note_rival_types(table, counts)

    by_name = [type_from_name(name or code) for code, name in zip(codes, names, strict=True)]
    chart = mapping.chart or (
        "none" if all(stated) else _find_chart(table, mapping, codes, by_name)
    )
    column = " + ".join(mapping.columns["account_type"])
    sources = {
        BY_USER: [mapping.account_types.get(code, "") for code in codes],
        f"{BY_USER}, by prefix": [by_prefix(code, mapping.prefix_types) for code in codes],
        f"{BY_COLUMN} {column}": _one_spelling(table, stated),
        **({CHARTS[chart]["title"]: types_from_chart(chart, codes)} if chart in CHARTS else {}),
        "Account name": by_name,
        BY_DIGITS: types_from_digits(codes),
        "Nothing found": [UNLABELLED] * len(codes),
    }
    chosen = [
        next((kinds[i], source) for source, kinds in sources.items() if kinds[i])
        for i in range(len(codes))
    ]
    accounts[["type", "source"]] = pd.DataFrame(chosen, dtype="str")
    settled = replace(mapping, chart=chart) if chart in CHARTS else mapping
    return accounts.assign(name=pd.array(names, "str")), settled


def _usual(counts: pd.DataFrame, column: str) -> pd.Series:
    """The value on most of an account's lines; ties go by the alphabet, not by row order."""
    totals = (
        counts[counts[column] != ""].groupby(["account", column], as_index=False)["lines"].sum()
    )
    totals = totals.sort_values("lines", ascending=False, kind="stable")
    return totals.drop_duplicates("account").set_index("account")[column]


def _note_rival_types(table: Table, counts: pd.DataFrame) -> None:
    pairs = counts.loc[counts["account_type"] != "", ["account", "account_type"]].drop_duplicates()
    rivals = pairs[pairs["account"].duplicated(keep=False)].sort_values(list(pairs))
    if len(rivals):
        (account, first), (_, second) = rivals.to_numpy()[:2]
        table.notes.append(
            f"Accounts with more than one type: {rivals['account'].nunique():,}, such as "
            f"{account!r} with {first!r} and {second!r}. Each has the type on most of its lines."
        )


def _one_spelling(table: Table, types: list[str]) -> list[str]:
    spellings: dict[str, str] = {}
    for kind in sorted(set(types), key=lambda kind: (-types.count(kind), kind)):
        usual = spellings.setdefault(knowledge.folded(kind).rstrip("."), kind)
        if usual != kind:
            table.notes.append(f"The account type {kind!r} was taken to be {usual!r}.")
    return [spellings[knowledge.folded(kind).rstrip(".")] for kind in types]


def by_prefix(code: str, types: dict[str, str]) -> str:
    return next((types[code[:n]] for n in range(len(code), 0, -1) if code[:n] in types), "")


@cache
def _name_patterns() -> list[tuple[str, re.Pattern[str]]]:
    return [(kind, re.compile(rf"\b(?:{p})")) for kind, p in knowledge.load("accounts")["names"]]


def type_from_name(name: str) -> str:
    """Of Parent:Child, the child speaks first."""
    for part in reversed(knowledge.folded(name).split(":")):
        if re.search(r"[a-z][a-z/][a-z]", part):
            for kind, pattern in _name_patterns():
                if pattern.search(part):
                    return kind
    return ""


def _digits(code: str) -> str:
    match = re.match(r"\d+", code.replace(".", ""))
    return match[0] if match else ""


def types_from_chart(name: str, codes: Sequence[str]) -> list[str]:
    chart, numbers = CHARTS[name], list(map(_digits, codes))
    general, personal = (
        {prefix: kind for kind, own in chart.get(part, {}).items() for prefix in own.split()}
        for part in ("types", "personal")
    )
    if "digits" not in chart:
        return [by_prefix(number.lstrip("0"), general) for number in numbers]
    width = max(chart["digits"], min(map(len, filter(None, numbers)), default=0))
    return [
        number and by_prefix(number.zfill(width), personal if len(number) > width else general)
        for number in numbers
    ]


def _find_chart(table: Table, mapping: Mapping, codes: list[str], by_name: list[str]) -> str:
    export = export_of(table)[1]
    stated = export.get("chart", "")
    if field := export.get("chart_field"):
        stated += "".join(next(iter(table.preambles.values()), [])[field - 1 : field])
    if stated in CHARTS:
        return stated
    header = knowledge.folded(
        " ".join(mapping.columns["account"] + mapping.columns["debit_account"])
    )

    def evidence(name: str) -> float:
        chart = CHARTS[name]
        pairs = zip(types_from_chart(name, codes), by_name, strict=True)
        agreed = [ours == theirs for ours, theirs in pairs if ours and theirs]
        if len(agreed) >= 5 and sum(agreed) < 0.5 * len(agreed):
            return 0
        marks = sum(any(code.startswith(mark) for code in codes) for mark in chart["signature"])
        in_language = chart["headers"] in header or (bool(stated) and name.startswith(stated))
        named_alike = len(agreed) >= 5 and sum(agreed) >= 0.7 * len(agreed)
        return marks / len(chart["signature"]) + 0.7 * in_language + 0.5 * named_alike

    best = max(CHARTS, key=evidence)
    return best if evidence(best) > 0.8 else "none"


def types_from_digits(codes: list[str]) -> list[str]:
    """Group by the first digit in which account numbers differ."""
    matches = [re.match(r"[A-Za-z]{0,3}[-_ ]?\d+", code) for code in codes]
    shared = len(commonprefix([match[0] for match in matches if match]))  # noqa: RUF071
    return [f"Accounts {match[0][: shared + 1]}…" if match else "" for match in matches]
