"""An account's activity: a dot for each entry above, and each month's totals below."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from codetect_app.pictures.charts import plain
from codetect_app.pictures.palette import MOTIF_COLOURS, RARE
from codetect_core.results.activity import by_month

SIDES = {"debits": MOTIF_COLOURS[0], "credits": MOTIF_COLOURS[1]}


def activity_chart(
    activity: pd.DataFrame,
    dots: pd.DataFrame,
    graph: int,
    period: tuple[pd.Timestamp, pd.Timestamp],
) -> go.Figure:
    """`dots` are the rows of `activity` to plot, with their `id`. Undated, they stand in order."""
    is_dated = bool(dots["date"].notna().all())

    def points(rows: pd.DataFrame, name: str, **marker: Any) -> go.Scatter:
        return go.Scatter(
            x=rows["date"] if is_dated else rows["graph"] + 1,
            y=rows["amount"].abs(),
            name=name,
            mode="markers",
            marker=marker,
            legendgroup=name,
            showlegend=not is_dated or name.lower() not in SIDES,  # or else the bars name them
            text=rows["id"].map(plain),
            hovertemplate="%{text}<br>%{x}<br>%{y:,.2f}<extra></extra>",
        )

    others = dots[dots["graph"] != graph]
    traces = [
        points(others[others["amount"] > 0], "Debits", color=SIDES["debits"], opacity=0.8),
        points(
            others[others["amount"] < 0], "Credits", color=SIDES["credits"], symbol="square-open"
        ),
        points(dots[dots["graph"] == graph], "This entry", color=RARE, size=16, symbol="diamond"),
    ]
    layout: dict[str, Any] = {
        "height": 400,
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
        "legend": {"orientation": "h", "y": 1, "yanchor": "bottom"},
        "xaxis": {"title": "Entries, in the order of their ids"},
        "yaxis": {"title": "Each entry", "tickformat": ",~f", "rangemode": "tozero"},
    }
    if is_dated:
        months = by_month(activity)
        traces += [_bars(months[side].abs(), side) for side in SIDES]
        layout["xaxis"] = {
            "anchor": "y2",
            "autorangeoptions": {"include": [str(day) for day in period]},
        }
        layout["yaxis"]["domain"] = [0.4, 1]
        layout["yaxis2"] = {"title": "Each month", "tickformat": ",~f", "domain": [0, 0.32]}
    return go.Figure(traces, layout)


def _bars(totals: pd.Series, side: str) -> go.Bar:
    return go.Bar(
        x=totals.index,
        y=totals,
        xperiod="M1",
        yaxis="y2",
        marker_color=SIDES[side],
        name=side.capitalize(),
        legendgroup=side.capitalize(),
        hovertemplate=f"%{{x|%B %Y}}: {side} of %{{y:,.2f}}<extra></extra>",
    )
