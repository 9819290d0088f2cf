import streamlit as st

from codetect_app.frame.text import facts, say, title
from codetect_app.session.state import require_view
from codetect_app.views.common.demo_panel import demo_panel
from codetect_app.views.common.score_names import order_in_words
from codetect_app.views.common.way_back import way_back
from codetect_app.views.ranking.charts import histogram, scatter
from codetect_app.views.ranking.filters import filter_bar, filter_note, order_controls
from codetect_app.views.ranking.flow_overview import flow_overview
from codetect_app.views.ranking.priority_notes import apart_note, order_note
from codetect_app.views.ranking.table import reading_table, score_table

view = require_view()
way_back(view)
words, summary = view.analysis.dataset.words, view.results.summary
heading = f"{words.graphs.capitalize()}, {order_in_words(view.rank_by)}"
if st.session_state.get(view.key("one-off"), view.filter.one_off):  # the box is drawn later
    heading = "Large one-off events"

with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
    title(heading, view.facts["name"])
    headline = [words.graphs.capitalize(), words.nodes.capitalize(), "Period", "Total debits"]
    facts({name: summary[name] for name in headline if name in summary}, fit=True)
    demo_panel(view)
with st.container(horizontal=True, vertical_alignment="center"):
    filter_bar(view)
    st.space("stretch")
    order_controls(view)
order_note(view)
filter_note(view)
if not len(view.listed()):
    say(f"No {words.graph} passes these filters. Loosen or clear them.")
    st.stop()

parts = {
    "Table": reading_table,
    "Scores": score_table,
    "Score against size": scatter,
    "Distribution": histogram,
    "Flows": flow_overview,
}
# Setting the open tab by its key is not enough: the browser may send the old one back.
tabs = st.tabs(list(parts), key=f"ranking-tab-{view.back_to_table}", on_change="rerun")
for tab, show in zip(tabs, parts.values(), strict=True):
    if tab.open:
        with tab:
            show(view)
apart_note(view)
