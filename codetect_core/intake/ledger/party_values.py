"""Who and which document: the party, reference and clearing mark on each line.

They are read once the entries are settled, and so can never change an entry.
"""

import re
from dataclasses import replace

import pandas as pd

from codetect_core import knowledge
from codetect_core.graphs.mapping import PARTY_ROLES
from codetect_core.intake.ledger.chart_choice import preamble_field
from codetect_core.intake.ledger.journal import Journal
from codetect_core.intake.ledger.party_names import CODE, code_in_list
from codetect_core.intake.tables.names import named
from codetect_core.intake.tables.table import Columns, Table, as_ids, is_blank, take


def with_parties(journal: Journal, columns: Columns) -> Journal:
    """Of a role's columns, each line takes the first that is filled.

    Parties' codes stay in a column of their own, for `party_names.py`.
    """
    added: dict[str, pd.Series] = {}
    for role in PARTY_ROLES:
        names = columns[role]
        if role == "party" and names:
            added |= _parties(journal, names)
        elif names:
            added[role] = _first_filled([values_of(journal, role, name) for name in names])
    mapping = journal.mapping.with_columns({role: columns[role] for role in PARTY_ROLES})
    return replace(journal, mapping=mapping, lines=journal.lines.assign(**added))


def values_of(journal: Journal, role: str, name: str) -> pd.Series:
    """A column's text on each line, blank where it says that there is none."""
    text = _without_placeholders(journal.table.cells[name], role)
    if not journal.rows.equals(text.index):
        text = take(text, journal.rows.to_numpy())
    if role == "party" and name in personal_account_columns(journal):
        text = text.where(_is_personal(journal) & (text == journal.lines["account"]), "")
    return text


def filled_columns(journal: Journal) -> set[str]:
    """Those of the mapping's columns for these roles that say something on some line."""
    return {
        name
        for role in PARTY_ROLES
        for name in journal.mapping.columns[role]
        if not is_blank(values_of(journal, role, name)).all()
    }


def personal_account_columns(journal: Journal) -> list[str]:
    """DATEV has no column for the party: each customer and supplier is an account."""
    if not re.fullmatch("[4-9]", preamble_field(journal.table, "account_length_field")):
        return []
    columns = journal.mapping.columns
    return columns["debit_account"] + columns["credit_account"]


def _is_personal(journal: Journal) -> pd.Series:
    """A personal account has one digit more than those of the general ledger."""
    digits = int(preamble_field(journal.table, "account_length_field"))
    return journal.lines["account"].str.fullmatch(rf"[1-9]\d{{{digits}}}")


def _parties(journal: Journal, columns: list[str]) -> dict[str, pd.Series]:
    table = journal.table
    values = {name: values_of(journal, "party", name) for name in columns}
    if set(columns) <= set(personal_account_columns(journal)):
        accounts = _first_filled(list(values.values()))
        titles = {code: title for chart in table.charts for code, title in chart.names.items()}
        names = accounts.map(titles).astype("str").fillna("")
        return {"party": names, CODE: code_in_list("account", accounts)}
    coded = _code_columns(table, columns)
    if len(columns) == 1 or not coded:
        return {"party": _first_filled(list(values.values()))}
    nameless = pd.Series("", journal.lines.index, "str")
    names = _first_filled([nameless, *(values[name] for name in columns if name not in coded)])
    codes = _first_filled([code_in_list(name, values[name]) for name in coded])
    return {"party": names, CODE: codes}


def _code_columns(table: Table, columns: list[str]) -> list[str]:
    """Those whose headings say so, and a "Vendor" that stands beside a "Vendor Name"."""
    by_heading = named(table, "parties", "party_code")
    others = {name: knowledge.squeezed(name) for name in columns if name not in by_heading}

    def has_name_beside(name: str) -> bool:
        return any(others[name] in own for own in others.values() if own != others[name])

    return [name for name in columns if name in by_heading or has_name_beside(name)]


def _first_filled(texts: list[pd.Series]) -> pd.Series:
    first, *rest = texts
    for text in rest:
        first = first.mask(is_blank(first), text)
    return first


def _without_placeholders(text: pd.Series, role: str) -> pd.Series:
    words = knowledge.load("words")
    pattern = words["no_mark"] if role == "match" else f"{words['no_mark']}|{words['no_name']}"
    codes, distinct = pd.factorize(text)
    values = pd.Series(distinct, dtype="str")
    # Twice, as "nan" would keep the others' ".0", and ="0" is a placeholder only once unwrapped.
    values = as_ids(values.mask(values.str.fullmatch(pattern), "")).str.strip()
    values = values.mask(values.str.fullmatch(pattern), "")
    return text if values.array.equals(distinct.array) else take(values, codes)
