"""Motifs as a gallery and as a table."""

import pandas as pd
import streamlit as st

from codetect_app.frame.text import picture, say
from codetect_app.pictures.palette import label_colours
from codetect_app.pictures.svg import data_uri, motif_svg
from codetect_app.session.state import View

CARDS, ROWS = 12, 100


def _page(view: View, motifs: pd.DataFrame, size: int) -> pd.DataFrame:
    key = view.key(f"motifs{size}-{hash(tuple(motifs.index))}")
    page = st.pagination(-(-len(motifs) // size), key=key)
    return motifs.iloc[(page - 1) * size : page * size]


def _svg(view: View, row: int, named: bool) -> str:
    analysis = view.analysis
    colours = label_colours(analysis.dataset.database.label_codes[1])
    rare = int(analysis.motifs["graphs"].iloc[row]) <= view.rare_limit
    return motif_svg(analysis.motif_list[row], colours, rare, named)


def gallery(view: View, motifs: pd.DataFrame) -> None:
    words, grid = view.analysis.dataset.words, st.grid(4, border=True)
    for motif in _page(view, motifs, CARDS).itertuples():
        rare = " · ◆ rare" * (0 < motif.graphs <= view.rare_limit)
        saves = f" · saves {motif.bits_saved:,.0f}" * (motif.nodes > 2)
        with grid.container(gap="xsmall"):
            say(f"{motif.motif} · size {motif.nodes}{rare}", "strong")
            picture(_svg(view, motif.Index, named=True), motif.description, 135)
            say(f"Used {motif.usage:,}× · code of {motif.code_length:.1f} bits{saves}", "quiet")
            label = f"In {words.count(motif.graphs)}"
            if st.button(
                label,
                key=f"motif{motif.Index}",
                disabled=not motif.graphs,
                icon=":material/arrow_forward:",
            ):
                view.open_ranking(motif=motif.Index)


def table(view: View, motifs: pd.DataFrame) -> None:
    words, config, place = view.analysis.dataset.words, st.column_config, st.container()
    shown = _page(view, motifs, ROWS)
    columns = {
        "motif": config.TextColumn("Motif", width=60),
        "picture": config.ImageColumn("Picture", width=120),
        "description": config.TextColumn(f"{words.edge.capitalize()}s", width="large"),
        "nodes": config.NumberColumn("Size"),
        "usage": config.NumberColumn("Usage", format="localized"),
        "graphs": config.NumberColumn(words.graphs.capitalize(), format="localized"),
        "code_length": config.NumberColumn("Code length", format="%.2f"),
        "bits_saved": config.NumberColumn("Bits saved", format="%,.0f"),
        "rare": config.TextColumn("Rare"),
    }
    shown = shown.assign(
        picture=[data_uri(_svg(view, row, named=False)) for row in shown.index],
        rare=["◆" * (graphs <= view.rare_limit) for graphs in shown["graphs"]],
    )
    place.caption(f"Click a row to see the {words.graphs} that use the motif.")
    clicked = place.dataframe(
        shown[list(columns)],
        column_config=columns,
        hide_index=True,
        row_height=52,
        height=min(460, 52 * len(shown) + 38),
        on_select="rerun",
        selection_mode="single-cell",
    )
    for row, _ in clicked["selection"]["cells"]:
        view.open_ranking(motif=int(shown.index[row]))
