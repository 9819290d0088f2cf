"""A chart on a page, with its downloads. The browser draws those, with the page's own Plotly."""

import re
from functools import cache
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from codetect_app.assets.paths import ASSETS
from codetect_app.pictures.slide import slide_layout

CONFIG = {"displayModeBar": False}
LONGEST_FILE_NAME = 80
BUTTONS = """<div class="ct-downloads">
<span role="status"></span> Download for a slide:
<button class="ct-link" data-format="svg" aria-label="Download the chart as SVG">SVG</button>
<button class="ct-link" data-format="png" aria-label="Download the chart as PNG">PNG</button>
</div>"""


@cache
def _component() -> Any:
    script = (ASSETS / "chart_download.js").read_text(encoding="utf-8")
    return st.components.v2.component("slide", html=BUTTONS, js=script, isolate_styles=False)


def show_chart(figure: go.Figure, title: str, subtitle: str = "", **options: Any) -> Any:
    """As `st.plotly_chart`. The titles are for the download, and for those who cannot see it."""
    name = "-".join(re.findall(r"\w+", title.lower()))[:LONGEST_FILE_NAME]
    with st.container(gap=None):
        event = st.plotly_chart(figure, config=CONFIG, alt=title, **options)
        _component()(data={"layout": slide_layout(figure, title, subtitle), "name": name})
    return event
