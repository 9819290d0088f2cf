"""Credited against debited types, as a matrix that filters the ranking."""

import streamlit as st

from codetect_app.pictures import charts
from codetect_app.session.state import View

MAX_LABELS = 40
HEIGHT = 460


def flow_overview(view: View) -> None:
    dataset, cells = view.analysis.dataset, view.results.flows
    words, key = dataset.words, view.key("flows")
    place = st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        measure = "Count"
        if dataset.is_ledger:
            measure = st.segmented_control(
                "Show",
                [measure, "Amount"],
                default=measure,
                required=True,
                label_visibility="collapsed",
            )
        cells = cells.assign(
            value=view.results.flow_amounts if measure == "Amount" else cells["graphs"]
        )
        busiest = (
            cells.groupby("source")["graphs"]
            .sum()
            .add(cells.groupby("target")["graphs"].sum(), fill_value=0)
        )
        labels = sorted(busiest.nlargest(MAX_LABELS).index)
        cells = cells[cells["source"].isin(labels) & cells["target"].isin(labels)]
        st.caption(
            f"Unfiltered. ◆ is rare. Click a cell to list its {words.graphs}."
            + f" Only the {MAX_LABELS} busiest {words.labels} are shown."
            * (len(busiest) > MAX_LABELS)
        )

    def select() -> None:
        for point in st.session_state[key]["selection"]["points"][:1]:
            view.set_filter(flow=tuple(cells.iloc[point["point_index"]][["source", "target"]]))
            view.back_to_table += 1

    axes = ("Debited", "Credited") if dataset.is_ledger else ("To", "From")
    rare = (cells["graphs"] <= view.rare_limit).to_numpy()
    figure = charts.flow_matrix(cells, labels, rare, axes, words.graphs, HEIGHT)
    place.plotly_chart(
        figure, key=key, on_select=select, selection_mode="points", config=charts.CONFIG
    )
