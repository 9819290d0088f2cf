"""An entry beside what it probably should have been, or within its case, and the evidence."""

import numpy as np
import pandas as pd
import streamlit as st

from codetect_app.frame.text import say, table
from codetect_app.session.state import View
from codetect_core.base.arrays import Ints
from codetect_core.base.money import format_amount

ROWS_SHOWN = 8


def correction_panel(view: View, graph: int) -> None:
    analysis = view.analysis
    assert analysis.priorities
    verdict = analysis.priorities.verdicts.iloc[graph]
    cited = view.results.corrections.cited(graph) if verdict["concern"] else np.arange(0)
    if verdict["case"]:
        _case(view, graph, cited)
    elif verdict["slip"]:
        _side_by_side(view, graph)
    entry = analysis.dataset.graphs["id"].iat[graph]
    alike = np.flatnonzero(analysis.concern_of_graph == analysis.concern_of_graph[graph])
    with st.container(horizontal=True, vertical_alignment="center"):
        if verdict["case"]:
            _link(view, "List the case", cited, f"case {verdict['case']}")
        else:
            _link(view, "See the evidence", cited, f"the evidence on {entry}")
            if verdict["slip"] and len(alike) > 1:
                _link(view, "Same concern", alike, f"with the concern of {entry}")
        later = analysis.dataset.find(verdict["undone_by"]) if verdict["undone_by"] else None
        if later is not None and st.button("Open the later entry"):
            view.open_graph(later)


def _link(view: View, label: str, graphs: Ints, about: str) -> None:
    count = view.analysis.dataset.words.count(len(graphs))
    if len(graphs) and st.button(f"{label}: {count}", icon=":material/arrow_forward:"):
        view.open_ranking(graphs=tuple(graphs.tolist()), about=about)


def _side_by_side(view: View, graph: int) -> None:
    dataset, corrections = view.analysis.dataset, view.results.corrections
    lines, doubted = dataset.lines_of(graph), corrections.doubted(graph)
    corrected = corrections.corrected(graph)
    if corrected is None:
        return
    shown = np.sort(np.argsort(~doubted, kind="stable")[:ROWS_SHOWN])
    catalog = dataset.database.catalog
    titles = dict(zip(catalog["name"], catalog["title"], strict=True))
    posted = lines.assign(account=catalog["name"].array.take(lines["node"]))

    def side(heading: str, own: pd.DataFrame, style: str) -> None:
        rows = []
        for i in shown:
            account, amount = own["account"].iat[i], int(own["amount"].iat[i])
            is_left_out = doubted[i] and not amount
            amount = amount or int(lines["amount"].iat[i])
            text = format_amount(abs(amount), dataset.decimals)
            cells = [titles.get(account, account), text * (amount > 0), text * (amount < 0)]
            rows.append((cells, "ct-gone" if is_left_out else style if doubted[i] else ""))
        _table([heading, "Debit", "Credit"], rows, numbers=2)

    left, right = st.columns(2, gap="medium")
    with left:
        side("As posted", posted, "ct-wrong")
    with right:
        side("As it probably should have been", corrected, "ct-right")
    if len(lines) > ROWS_SHOWN:
        say(f"These are {ROWS_SHOWN} of its {len(lines):,} lines. All stand below.", "quiet")


def _case(view: View, graph: int, members: Ints) -> None:
    entries = view.analysis.dataset.graphs.take(members).sort_values("date", kind="stable")
    first = min(entries.index.get_loc(graph) - ROWS_SHOWN // 2, len(entries) - ROWS_SHOWN)
    rows = [
        (
            [own.id, f"{own.date:%Y-%m-%d}", own.description[:120], f"{own.amount:,.2f}"],
            "ct-wrong" if own.Index == graph else "",
        )
        for own in entries[max(0, first) :].head(ROWS_SHOWN).itertuples()
    ]
    _table(["Entries of this case", "Date", "Description", "Amount"], rows, numbers=1)


def _table(headings: list[str], rows: list[tuple[list[str], str]], numbers: int) -> None:
    """The last columns hold `numbers`, and each row has a style."""
    cells = pd.DataFrame([texts for texts, _ in rows], columns=headings)
    table(cells, right=headings[-numbers:], styles=[style for _, style in rows])
