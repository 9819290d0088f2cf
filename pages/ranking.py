import streamlit as st

from codetect_app.frame.text import facts, say, title
from codetect_app.session.state import require_view
from codetect_app.views.ranking.charts import histogram, scatter
from codetect_app.views.ranking.filters import filter_bar, filter_note, order_controls
from codetect_app.views.ranking.flow_overview import flow_overview
from codetect_app.views.ranking.preview import preview
from codetect_app.views.ranking.priority_notes import priority_notes
from codetect_app.views.ranking.table import ranking_table

HEIGHT = 428

view = require_view()
words, summary = view.analysis.dataset.words, view.results.summary

with st.container(horizontal=True, vertical_alignment="center"):
    heading = st.container()  # filled once the order is known
    headline = [words.graphs.capitalize(), words.nodes.capitalize(), "Period", "Total debits"]
    figures = {name: summary[name] for name in headline if name in summary}
    facts(figures | {"Motifs": f"{len(view.analysis.motifs):,}"}, fit=True)
with st.container(horizontal=True, vertical_alignment="center"):
    filter_bar(view)
    st.space("stretch")
    order_controls(view)
with heading:
    first = "likely mistakes first" if view.rank_by == "priority" else "most unusual first"
    title(f"{words.graphs.capitalize()}, {first}", view.facts["name"])
filter_note(view)
if not len(view.listed()):
    say(f"No {words.graph} passes these filters. Loosen or clear them.")
    st.stop()

left, right = st.columns([2.3, 1])
names = ["Table", "Score against size", "Distribution", "Flows"]
tabs = left.tabs(names, key="ranking-tab", on_change="rerun")
for tab, show in zip(tabs, [ranking_table, scatter, histogram, flow_overview], strict=True):
    if tab.open:
        with tab:
            show(view, HEIGHT)
with right.container(border=True, gap="xsmall"):
    preview(view, view.current())
priority_notes(view)
