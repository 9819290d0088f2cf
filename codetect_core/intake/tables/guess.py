"""Guess each column's role: by the export, by its name, and last by its contents."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import log
from typing import Any

import pandas as pd

from codetect_core import knowledge
from codetect_core.base.errors import InputError
from codetect_core.graphs.mapping import PARTY_ROLES, ROLES, Mapping
from codetect_core.intake.tables import contents
from codetect_core.intake.tables.contents import Columns
from codetect_core.intake.tables.names import find_column, named
from codetect_core.intake.tables.table import Table

IDEAL_TYPES = 12


def export_of(table: Table) -> tuple[str, dict[str, Any]]:
    """The name and the description of the known export that this is, if any."""
    for stated in table.stated.values():
        return stated.format, {"columns": {"entry": ["entry_id"]}, "chart": stated.chart}
    for name, export in knowledge.load("exports").items():
        marks = (mark.split("|") for mark in export["marks"])
        if all(any(find_column(table, own) for own in spellings) for spellings in marks):
            return name, export
    return "", {}


def kind_of(table: Table, given: Mapping) -> str:
    if given.kind:
        return given.kind
    for kind, other in ("edges", "ledger"), ("ledger", "edges"):
        if any(given.has(role) for role in ROLES[kind].keys() - ROLES[other].keys()):
            return kind
    is_ledger = any(named(table, "ledger", role) for role in ("account", "debit", "debit_account"))
    signs = sum(bool(named(table, "edges", role)) for role in ("graph_id", "source", "target"))
    return "edges" if signs >= 2 and not is_ledger else "ledger"


def roles_by_name(table: Table, kind: str) -> Columns:
    """Every candidate for each role, best first."""
    found = {role: named(table, kind, role) for role in ROLES[kind]}
    for role, choices in export_of(table)[1].get("columns", {}).items():
        present = [name for choice in choices if (name := find_column(table, choice))]
        if kind == "ledger" and (present or not choices):
            found[role] = present
    return found


def guess_columns(table: Table, given: Mapping) -> Mapping:
    """All roles but a ledger's entry key and `PARTY_ROLES`, which are settled after these."""
    kind = kind_of(table, given)
    roles = [role for role in ROLES[kind] if role not in PARTY_ROLES]
    chosen = {
        role: resolve(table, role, names) for role, names in given.columns.items() if role in roles
    }
    candidates, sample = roles_by_name(table, kind), table.sample()
    if any(chosen.get(role) for role in ("debit", "credit")):
        candidates["amount"] = candidates["side"] = []
    if chosen.get("amount"):
        candidates["debit"] = candidates["credit"] = []
    if chosen.get("account"):
        candidates["debit_account"] = candidates["credit_account"] = []
    is_export = bool(export_of(table)[0])
    for role in [role for role in roles if role not in chosen and role != "entry"]:
        # A column can be part of the key and have a role of its own.
        taken = {n for r, names in chosen.items() if r not in ("entry", "graph_id") for n in names}
        free = [name for name in candidates[role] if name not in taken]
        if role == "status":
            chosen[role] = free  # each such column has its own say
            continue
        chosen[role] = _best(table, sample, role, free, is_export)
    if kind == "ledger":
        _settle_ledger(table, sample, chosen, given, is_export)
    elif "date" not in given.columns and not chosen["date"] and not chosen["graph_id"]:
        contents.fill_in_date(table, sample, chosen)
    return replace(given, kind=kind, columns=chosen)


def resolve(
    table: Table, role: str, names: list[str], key_parts: Sequence[str] = contents.KEY_PARTS
) -> list[str]:
    """The columns that the user means by these names."""
    found = []
    for name in names:
        for part in [name] if name in table.cells else name.split("+"):
            column = part if part in key_parts else find_column(table, part.strip())
            if column is None:
                raise InputError(
                    f"{table.name}: there is no column {part!r} to use as {role}. "
                    f"Its columns are {list_columns(table)}."
                )
            found.append(column)
    return found


def list_columns(table: Table) -> str:
    names = list(table.cells)
    return ", ".join(name[:40] for name in names[:30]) + (", …" if len(names) > 30 else "")


def _best(
    table: Table, sample: pd.DataFrame, role: str, names: list[str], is_export: bool
) -> list[str]:
    if role in ("debit", "credit") and len(names) == 1:
        return names  # even if empty: the file then has one side only
    names = [n for n in names if (sample[n] != "").any() or (table.cells[n] != "").any()]
    if role == "amount":
        names = [name for name in names if not contents.is_prose(sample[name])]
    if role == "date" and len(names) > 1:
        shares = [contents.share_of_dates(sample[name]) for name in names]
        best = next(n for n, share in zip(names, shares, strict=True) if share >= 0.8 * max(shares))
        if best != names[0]:
            table.notes.append(f"Dates come from {best!r}, as {names[0]!r} mostly holds none.")
        return [best]
    if role == "account_type" and not is_export:
        names.sort(key=lambda name: abs(log(max(1, sample[name].nunique()) / IDEAL_TYPES)))
    if role == "amount" and not is_export and len(names) > 1:
        names.sort(key=lambda name: round(contents.imbalance(table, [name]), 3))
    is_amount = role in ("debit", "credit", "amount") and len(names) > 1
    if is_amount and not is_export and (own := _in_own_currency(table, sample, names)):
        table.notes.append(f"{own!r} was taken as the {role} in the books' currency.")
        return [own]
    is_weight = role == "multiplicity" and names and knowledge.squeezed(names[0]) == "weight"
    if is_weight and not sample[names[0]].str.fullmatch(r"\d+(\.0*)?").all():
        table.notes.append(f"{names[0]!r} holds no whole counts, so each row is one edge.")
        return []
    return names[:1]


def _in_own_currency(table: Table, sample: pd.DataFrame, names: list[str]) -> str:
    """Of several columns for one role, the one whose heading says so, if it is as full as any."""
    foreign = named(table, "ledger", "in_foreign_currency")
    own = [name for name in named(table, "ledger", "in_own_currency") if name in names]
    if named(table, "ledger", "currency"):  # or else a "base" amount may be that of a tax
        own += [name for name in named(table, "ledger", "in_base_currency") if name in names]
        own += [name for name in names if re.search(r"[(\[ _][A-Z]{3}\b", name)]
    if names[0] in foreign:
        own += names
    filled = {name: sample[name].str.contains("[1-9]").sum() for name in names}
    full = [name for name in own if filled[name] >= 0.95 * max(filled.values())]
    return next((name for name in full if name not in foreign), "")


def _settle_ledger(
    table: Table, sample: pd.DataFrame, chosen: Columns, given: Mapping, is_export: bool
) -> None:
    """Keep one way of giving accounts and one of giving amounts, and fill the gaps."""
    if chosen["debit"] and chosen["credit"] and not given.has("amount"):
        if contents.hold_accounts(sample, chosen) and not given.has("debit"):
            chosen["debit_account"], chosen["credit_account"] = chosen["debit"], chosen["credit"]
            chosen["debit"] = chosen["credit"] = []
        else:
            chosen["amount"] = chosen["side"] = []
    elif chosen["amount"] and not given.has("debit") and not given.has("credit"):
        chosen["debit"] = chosen["credit"] = []
    if chosen["debit_account"] and chosen["credit_account"]:
        chosen["account"] = chosen["account_name"] = chosen["account_type"] = []
    elif "account" not in given.columns and not chosen["account"]:
        chosen["account"] = chosen["account_name"]
        if not chosen["account"] and named(table, "ledger", "entry"):
            chosen["account"] = named(table, "ledger", "account_otherwise")[:1]
    elif not chosen["account_name"] and "account_name" not in given.columns:
        others = [n for n in named(table, "ledger", "account") if n not in chosen["account"]]
        chosen["account_name"] = [n for n in others if contents.holds_words(sample[n])][:1]
    if not is_export:
        contents.fill_in_ledger(table, sample, chosen, set(given.columns))
    if chosen["amount"] and not is_export and not given.columns.keys() & {"amount", "base_amount"}:
        # Some systems fill the books' own amount only where the document's differs.
        own = [n for n in named(table, "ledger", "in_own_currency") if n not in chosen["amount"]]
        chosen["base_amount"] = [n for n in own if n in named(table, "ledger", "amount")][:1]
    if chosen["entered"] and chosen["date"] and "entered" not in given.columns:
        entered, dates = (sample[chosen[role][0]].str[:10] for role in ("entered", "date"))
        if entered.nunique() == 1 and dates.nunique() > 2:
            table.notes.append(
                f"{chosen['entered'][0]!r} is one day throughout, such as that on which the books "
                "were locked, so it is not taken as the date entered."
            )
            chosen["entered"] = []
    contra = named(table, "ledger", "contra_account")
    open_to_contra = not given.columns.keys() & {"account", "debit_account"}
    if contra and chosen["account"] and open_to_contra and not contents.balances(table, chosen):
        chosen["debit_account"], chosen["credit_account"] = chosen["account"], contra[:1]
        chosen["account"] = chosen["account_name"] = chosen["account_type"] = []
    if chosen["debit_account"] and not chosen["tax"] and "tax" not in given.columns:
        taxes = named(table, "ledger", "tax_amount")
        chosen["tax"] = [name for name in taxes if contents.opposes(sample, name, chosen)][:1]
