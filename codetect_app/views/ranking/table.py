"""The ranking as text that wraps, a page at a time. A row opens its graph."""

from functools import partial
from html import escape

import numpy as np
import pandas as pd
import streamlit as st

from codetect_app.documents.exports import file_name
from codetect_app.frame.clicks import clickable, link
from codetect_app.frame.downloads import download
from codetect_app.frame.text import say
from codetect_app.session.state import View
from codetect_app.views.common.review_progress import review_progress
from codetect_app.views.common.score_names import SCORE_HELP, SCORE_NAMES
from codetect_app.views.ranking.cells import Column, reading_columns, score_columns
from codetect_core.audit.sign_off import DRAFT, standing
from codetect_core.base.arrays import Ints
from codetect_core.results.csv_export import csv_chunks

PAGE_ROWS = 50
UNSORTED = ["reason", "rarest_motif"]
LARGEST_FIRST = ["amount", "nodes", "edges"]


def reading_table(view: View) -> None:
    _table(view, reading_columns(view))


def score_table(view: View) -> None:
    analysis = view.analysis
    with st.expander("What these scores mean. Click a heading to rank by one."):
        names = [*analysis.scores, *analysis.parts]
        say("\n".join(f"{SCORE_NAMES[name]}. {SCORE_HELP[name]}" for name in names))
    _table(view, score_columns(view))


def _table(view: View, columns: list[Column]) -> None:
    listed = view.listed()
    position = 0 if view.graph is None else view.position(view.graph) or 0
    place = st.container()
    with st.container(
        horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"
    ):
        pages, key = -(-len(listed) // PAGE_ROWS), view.key(f"page{hash(view.choice)}")
        page = st.pagination(pages, default=position // PAGE_ROWS + 1, key=key)
        review_progress(view.review(), 240)
        name = file_name(view.facts["name"], "ranking", standing(view.review()) == DRAFT, ".csv")
        download("Download as CSV", lambda: _as_csv(view), name, "ranking")
    rows = _rows(view, listed[(page - 1) * PAGE_ROWS : page * PAGE_ROWS])
    with place:
        clicked = clickable(_markup(view, rows, columns), "ranking", partial(_act, view), page)
    if clicked and clicked.startswith("open "):
        view.open_graph(int(clicked.split()[1]))


def _rows(view: View, graphs: Ints) -> pd.DataFrame:
    review, rows = view.review(), view.ranking.frame(graphs)
    alike = view.analysis.alike(view.rank_by)
    return rows.assign(
        graph=graphs,
        status=review.statuses(graphs),
        flags=review.flags.briefly(graphs),
        chosen_by=review.chosen_by(graphs),
        alike=np.bincount(alike[view.unfolded()])[alike[graphs]] if view.is_folded else 1,
        is_case=view.rank_by == "priority" and rows["case"] != "",
    )


def _markup(view: View, rows: pd.DataFrame, columns: list[Column]) -> str:
    styles = [f"ct-{own.name}-cell" + " ct-number" * own.is_number for own in columns]
    pairs = list(zip(columns, styles, strict=True))
    head = "".join(f'<th class="{style}">{_heading(view, own)}</th>' for own, style in pairs)
    body = "".join(
        f'<tr data-click="open {row.graph}" class="{"ct-current" * (row.graph == view.graph)}">'
        + "".join(f'<td class="{style}">{own.cell(row)}</td>' for own, style in pairs)
        + "</tr>"
        for row in rows.itertuples()
    )
    return f'<table class="ct-table ct-ranking"><thead><tr>{head}</tr></thead>{body}</table>'


def _heading(view: View, column: Column) -> str:
    if column.name in UNSORTED:
        return escape(column.heading)
    name, descending = view.sort or (view.rank_by, True)
    arrow = ("\xa0↓" if descending else "\xa0↑") * (name == column.name)
    return link(column.heading + arrow, f"sort {column.name}", column.hint or "Sort all by this")


def _act(view: View, clicked: str) -> None:
    action, _, name = clicked.partition(" ")
    if action == "alike":
        alike, graph = view.analysis.alike(view.rank_by), int(name)
        graphs = view.unfolded()[alike[view.unfolded()] == alike[graph]]
        about = f"those folded with {view.analysis.dataset.graphs['id'].iloc[graph]}"
        view.set_filter(graphs=tuple(graphs.tolist()), about=about)
    elif action == "sort" and (name in SCORE_NAMES or name == "rank"):
        view.rank(view.rank_by if name == "rank" else name)
    elif action == "sort":
        usual, reverse = (name, name in LARGEST_FIRST), (name, name not in LARGEST_FIRST)
        view.sort, view.graph = reverse if view.sort == usual else usual, None


def _as_csv(view: View) -> bytes:
    review, ranking = view.review(), view.ranking

    def with_status(frame: pd.DataFrame) -> pd.DataFrame:
        return frame.assign(status=review.statuses(ranking.order[frame["rank"] - 1]))

    frames = map(with_status, ranking.frames(view.unfolded()))
    return b"".join(csv_chunks(frames, view.analysis.dataset.decimals))
