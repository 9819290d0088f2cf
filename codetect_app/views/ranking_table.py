"""The ranking as a table, a page at a time: a browser cannot select rows in a huge one."""

from typing import Any

import streamlit as st

from codetect_app.state import View
from codetect_core.workpaper.csv_export import to_csv

PAGE_ROWS = 100
SCORE_NAMES = {"code_length": "Code length"}
CODE_LENGTH_HELP = "Bits needed to describe it with the learned motifs. Size and rarity add bits."


def ranking_table(view: View, height: int) -> None:
    listed, dataset = view.listed(), view.analysis.dataset
    position = 0 if view.graph is None else view.position(view.graph) or 0
    state = hash((view.filter, view.rank_by))
    table = st.container()
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        pages = -(-len(listed) // PAGE_ROWS)
        page = st.pagination(pages, default=position // PAGE_ROWS + 1, key=view.key(f"p{state}"))
        st.download_button(
            "Download as CSV",
            lambda: to_csv(view.ranking.frame(listed), dataset.decimals),
            "ranking.csv",
            on_click="ignore",
            icon=":material/download:",
        )
    graphs = listed[(page - 1) * PAGE_ROWS : page * PAGE_ROWS]
    key = view.key(f"rows{state}-{page}")
    columns = _columns(view)

    def select() -> None:
        for row, _ in st.session_state[key]["selection"]["cells"]:
            view.graph = int(graphs[row])

    if view.graph not in graphs:
        view.graph = int(graphs[0])
    table.dataframe(
        view.ranking.frame(graphs)[list(columns)],
        column_config=columns,
        hide_index=True,
        height=height,
        row_height=30,
        placeholder="",
        key=key,
        on_select=select,
        selection_mode="single-cell",
    )


def _columns(view: View) -> dict[str, Any]:
    dataset, config = view.analysis.dataset, st.column_config
    words = dataset.words
    columns = {
        "rank": config.NumberColumn("Rank", format="localized", width=50, pinned=True),
        "id": config.TextColumn(words.graph.capitalize(), pinned=True),
        "date": config.DateColumn("Date", format="YYYY-MM-DD", width=85),
        "amount": config.NumberColumn("Amount", format="accounting"),
        "nodes": config.NumberColumn(words.nodes.capitalize(), width=70),
        "edges": config.NumberColumn(f"{words.edge.capitalize()}s", width=55),
        "code_length": config.NumberColumn("Code length", format="%.1f", help=CODE_LENGTH_HELP),
        "rarest_motif": config.TextColumn("Rarest motif", width="large"),
        "description": config.TextColumn("Description", width="medium"),
    }
    present = {"date": dataset.is_dated, "amount": dataset.is_ledger}
    present["description"] = dataset.is_ledger and "description" in dataset.lines
    return {name: column for name, column in columns.items() if present.get(name, True)}
