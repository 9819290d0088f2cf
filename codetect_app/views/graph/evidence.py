"""What a priority rests on: the entry's case, and the way to cited and related entries."""

import numpy as np
import pandas as pd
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
        "Amount": texts(list(map(view.review().currency.text, shown["amount"])), "ct-number"),
    }
    under = f"{len(shown)} of its {len(entries):,} entries" * (len(shown) < len(entries))
    if clicked := clickable(listing(columns, (shown.index == graph).tolist(), under), "graph-case"):
        view.open_graph(int(clicked))


def evidence_links(view: View, graph: int) -> None:
    analysis = view.analysis
    assert analysis.priorities
    verdict = analysis.priorities.verdicts.iloc[graph]
    cited = view.results.corrections.cited(graph)
    entry = analysis.dataset.graphs["id"].iat[graph]
    alike = np.flatnonzero(analysis.concern_of_graph == analysis.concern_of_graph[graph])
    with st.container(horizontal=True, vertical_alignment="center"):
        if verdict["case"]:
            _link(view, "List the case", cited, f"case {verdict['case']}")
        else:
            _link(view, "See the evidence", cited, f"the evidence on {entry}")
            if verdict["slip"] and len(alike) > 1:
                _link(view, "Same concern", alike, f"with the concern of {entry}")
        _related_links(view, verdict)


def _related_links(view: View, verdict: pd.Series) -> None:
    """After a run on a cluster, an entry beyond the head cannot be opened."""
    links = []
    for label, entry in _related(verdict).items():
        graph = view.analysis.dataset.find(entry) if entry else None
        if graph is not None:
            links.append(f"<span>{label} {link(entry, str(graph), 'Open this entry')}</span>")
    markup = f'<div class="ct-related">{"".join(links)}</div>'
    if links and (clicked := clickable(markup, "graph-related")):
        view.open_graph(int(clicked))


def _related(verdict: pd.Series) -> dict[str, str]:
    """Ids, each under what that entry is to this one, in the words of the reason."""
    original = "First paid by" if verdict["slip"] == "paid_twice" else "Original:"
    undone_by = "Corrected by" if "Corrected by" in verdict["undone"] else "Reversed by"
    # Of an entry that is undone in its turn, the reason tells only that.
    undoes = "Reverses or corrects"
    if not verdict["undone_by"]:
        undoes = "Reverses" if "reverses entry" in verdict["undone"] else "Corrects"
    settled = "Settled by" if "settled by entry" in verdict["standing"].lower() else "Settles"
    return {
        original: verdict["original"],
        undoes: verdict["undoes"],
        undone_by: verdict["undone_by"],
        settled: verdict["settled_with"],
    }


def _link(view: View, label: str, graphs: Ints, about: str) -> None:
    count = view.analysis.dataset.words.count(len(graphs))
    if len(graphs) and st.button(f"{label}: {count}", icon=":material/arrow_forward:"):
        view.open_ranking(graphs=tuple(graphs.tolist()), about=about)
