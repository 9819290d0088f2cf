"""The ranking as a table, a page at a time: a browser cannot select rows in a huge one."""

from typing import Any

import numpy as np
import streamlit as st

from codetect_app.frame.downloads import download
from codetect_app.session.state import View
from codetect_app.views.common.review_progress import review_progress
from codetect_app.views.common.score_names import SCORE_HELP, SCORE_NAMES
from codetect_core.results.csv_export import csv_chunks

PAGE_ROWS = 100


def ranking_table(view: View, height: int) -> None:
    listed, dataset, review = view.listed(), view.analysis.dataset, view.review()
    position = 0 if view.graph is None else view.position(view.graph) or 0
    state = hash(view.choice)

    def whole_list() -> bytes:
        frames = view.ranking.frames(view.unfolded())
        graphs = ((frame, view.ranking.order[frame["rank"] - 1]) for frame in frames)
        with_status = (frame.assign(status=review.statuses(own)) for frame, own in graphs)
        return b"".join(csv_chunks(with_status, dataset.decimals))

    table = st.container()
    with st.container(
        horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"
    ):
        pages = -(-len(listed) // PAGE_ROWS)
        page = st.pagination(pages, default=position // PAGE_ROWS + 1, key=view.key(f"p{state}"))
        review_progress(review, 210)
        download("Download as CSV", whole_list, "ranking.csv", "ranking")
    graphs = listed[(page - 1) * PAGE_ROWS : page * PAGE_ROWS]
    key = view.key(f"rows{state}-{page}")
    columns = _columns(view)

    def select() -> None:
        for row, _ in st.session_state[key]["selection"]["cells"]:
            view.graph = int(graphs[row])

    if view.graph not in graphs:
        view.graph = int(graphs[0])
    rows = view.ranking.frame(graphs)
    rows = rows.assign(status=review.statuses(graphs), flags=review.flags.of(graphs))
    rows["chosen_by"] = review.chosen_by(graphs)
    alike = view.analysis.alike(view.rank_by)
    rows["like_it"] = np.bincount(alike[view.unfolded()])[alike[graphs]]
    table.dataframe(
        rows[list(columns)],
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
    by_priority = view.rank_by == "priority"
    scores = {name: _score_column(name) for name in view.analysis.scores}
    columns = {
        "rank": config.NumberColumn("Rank", format="localized", width=50, pinned=True),
        "id": config.TextColumn(words.graph.capitalize(), pinned=True),
        "like_it": config.NumberColumn("Alike", width=50, help="Folded into this row"),
        "concern": config.TextColumn("Concern", width=150),
        "at_stake": config.NumberColumn("At stake", format="accounting", width=90),
        **({} if by_priority else scores),
        "status": config.TextColumn("Status", width=75),
        "reason": config.TextColumn("Why", width=345),
        "date": config.DateColumn("Date", format="YYYY-MM-DD", width=85),
        "amount": config.NumberColumn("Amount", format="accounting"),
        "flags": config.TextColumn("Flags", width="medium"),
        "chosen_by": config.TextColumn("Chosen by", width="medium"),
        "description": config.TextColumn("Description", width="medium"),
        **scores,
        "nodes": config.NumberColumn(words.nodes.capitalize(), width=70),
        "edges": config.NumberColumn(f"{words.edge.capitalize()}s", width=55),
        **{part: _score_column(part) for part in view.analysis.parts},
        "rarest_motif": config.TextColumn("Rarest motif", width="large"),
    }
    present = {"date": dataset.is_dated, "amount": dataset.is_ledger, "like_it": view.is_folded}
    present["concern"] = present["at_stake"] = by_priority
    present["flags"] = dataset.is_ledger
    present["description"] = dataset.is_ledger and "description" in dataset.lines
    return {name: column for name, column in columns.items() if present.get(name, True)}


def _score_column(name: str) -> Any:
    return st.column_config.NumberColumn(SCORE_NAMES[name], format="%.1f", help=SCORE_HELP[name])
