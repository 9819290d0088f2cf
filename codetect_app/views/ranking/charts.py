"""The ranking as charts."""

import streamlit as st

from codetect_app.pictures import charts
from codetect_app.session.state import View
from codetect_app.views.common.score_names import axis_title
from codetect_app.views.ranking.preview import preview
from codetect_core.results.ranking import distinct_points

HEIGHT = 440


def scatter(view: View) -> None:
    words = view.analysis.dataset.words
    graphs = distinct_points(view.ranking, view.unfolded())
    key = view.key(f"scatter{hash(view.choice)}")

    def select() -> None:
        for point in st.session_state[key]["selection"]["points"][:1]:
            view.graph = int(graphs[point["point_index"]])

    figure = charts.score_against_size(
        view.ranking.frame(graphs), axis_title(view.rank_by), f"Size ({words.edges})", HEIGHT
    )
    left, right = st.columns([2.3, 1])
    left.plotly_chart(
        figure, key=key, on_select=select, selection_mode="points", config=charts.CONFIG
    )
    left.caption(f"Click a point to preview it. Of {words.graphs} that overlap, one is shown.")
    with right.container(border=True, gap="xsmall"):
        preview(view, view.current())


def histogram(view: View) -> None:
    scores = view.analysis.per_graph(view.rank_by)[view.unfolded()]
    things = view.analysis.dataset.words.graphs
    figure = charts.distribution(scores, axis_title(view.rank_by), things, HEIGHT)
    st.plotly_chart(figure, config=charts.CONFIG)
    st.caption(f"Most {things} are ordinary. Those far to the right deserve a look.")
