import streamlit as st

from codetect_app.documents.exports import events_of
from codetect_app.frame.text import say, title
from codetect_app.pictures import charts
from codetect_app.session.state import require_view
from codetect_app.views.common.score_names import SCORE_NAMES, axis_title
from codetect_app.views.timeline.events import event_list
from codetect_core.results.timeline import PERIODS, scores_by_period

view = require_view()
dataset = view.analysis.dataset
words = dataset.words

if not dataset.is_dated:
    title("Timeline")
    say(
        f"These {words.graphs} have no dates, so they cannot be placed in time. To get a timeline, "
        "load the data again with a date column. The ranking does not need one.",
        "note",
    )
    if st.button("Go to the ranking", type="primary"):
        view.open_ranking()
    st.stop()

with st.container(horizontal=True, vertical_alignment="bottom"):
    title("Timeline", f"Click a point to open the {words.graphs} of that period.")
    score = st.selectbox(
        "Score",
        view.analysis.scores[::-1],
        format_func=SCORE_NAMES.__getitem__,
        width=150,
        key="timeline-score",
        persist_state="session",
    )
    period = st.segmented_control(
        "Per",
        list(PERIODS),
        default="Day",
        required=True,
        key="timeline-period",
        persist_state="session",
    )
    periods = scores_by_period(view.analysis, score, period)
    measure = "Highest"
    if periods["graphs"].max() > 1:
        measures = ["Highest", "Mean", "Total"]
        measure = st.segmented_control("Show", measures, default=measure, required=True)

events = events_of(view.saved, view.facts)
axis = f"{measure} {axis_title(score).lower()} per {period.lower()}"
figure = charts.timeline(periods, measure.lower(), axis, events)
clicked = st.plotly_chart(figure, on_select="rerun", selection_mode="points", config=charts.CONFIG)
for point in clicked["selection"]["points"][:1]:
    chosen = periods.iloc[point["point_index"]]
    view.open_ranking(first_date=chosen["start"].date(), last_date=chosen["end"].date())
if undated := int(dataset.graphs["date"].isna().sum()):
    st.caption(f"Not shown for lack of a date: {words.count(undated)}.")
event_list(view, events)
