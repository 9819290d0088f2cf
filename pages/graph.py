import streamlit as st

from codetect_app.frame.text import facts, say, title
from codetect_app.session.state import require_view
from codetect_app.views.common.caption import caption_of, reason_of
from codetect_app.views.graph.correction import correction_panel
from codetect_app.views.graph.parts import drawing_with_nearest, flags_line, lines_table
from codetect_app.views.graph.review_panel import review_panel
from codetect_app.views.graph.stepping import follow_url, step_buttons

view = require_view()
graph = follow_url(view)
dataset, row = view.analysis.dataset, view.row(graph)
words = dataset.words

with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
    title(f"{words.graph.capitalize()} {row['id']}", caption_of(row))
    figures = {
        "Rank": f"{row['rank']:,} of {view.analysis.population:,}",
        "Surprise": f"{row['surprise']:,.1f} bits",
        "Code length": f"{row['code_length']:,.2f} bits",
    }
    if view.rank_by == "priority":
        figures = {"Rank": figures.pop("Rank"), "Priority": f"{row['priority']:.1f}", **figures}
        figures |= {"At stake": f"{row['at_stake']:,.2f}"} if row["at_stake"] else {}
    facts(figures, fit=True)
    step_buttons(view, graph)

say(reason_of(view, row), "reason")
if view.rank_by == "priority":
    correction_panel(view, graph)
# An auditor concludes on entry after entry; other graphs are large, and are mostly looked at.
first, second = st.container(), st.container()
with first if dataset.is_ledger else second:
    review_panel(view, graph)
with second if dataset.is_ledger else first:
    drawing_with_nearest(view, graph)
if row["searched_to"] < view.analysis.model.settings.max_motif_size:
    st.caption(
        f"This {words.graph} is large, so the search for motifs was complete up to "
        f"{row['searched_to']} {words.nodes}. Every {words.edge} is still counted."
    )
flags_line(view, graph)
lines_table(dataset, graph)
