"""What a priority rests on: the entry's case, and the way to the entries that are cited."""

import numpy as np
import streamlit as st

from codetect_app.frame.clicks import clickable, link
from codetect_app.session.state import View
from codetect_app.views.graph.listing import cell, listing, texts
from codetect_core.base.arrays import Ints

ROWS_IN_VIEW = 6


def case_table(view: View, graph: int) -> None:
    members = view.results.corrections.cited(graph)
    entries = view.analysis.dataset.graphs.take(members).sort_values("date", kind="stable")
    first = min(entries.index.get_loc(graph) - ROWS_IN_VIEW // 2, len(entries) - ROWS_IN_VIEW)
    shown = entries[max(0, first) :].head(ROWS_IN_VIEW)
    columns = {
        "Entries of this case": [
            cell(link(name, str(own)), "ct-short") for own, name in shown["id"].items()
        ],
        "Date": texts([f"{date:%Y-%m-%d}" for date in shown["date"]], "ct-short"),
        "Description": texts(shown["description"].str[:120].tolist(), "ct-long"),
        "Amount": texts([f"{amount:,.2f}" for amount in shown["amount"]], "ct-number"),
    }
    under = f"{len(shown)} of its {len(entries):,} entries" * (len(shown) < len(entries))
    if clicked := clickable(listing(columns, (shown.index == graph).tolist(), under), "graph-case"):
        view.open_graph(int(clicked))


def evidence_links(view: View, graph: int) -> None:
    analysis = view.analysis
    assert analysis.priorities
    verdict = analysis.priorities.verdicts.iloc[graph]
    cited = view.results.corrections.cited(graph) if verdict["concern"] else np.arange(0)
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
