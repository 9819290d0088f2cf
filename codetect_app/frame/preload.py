"""Streamlit fetches its chart script on first use, and the browser needs a second to start it.

That second is spent here instead, while the user reads the first page.
"""

import json
from functools import cache
from pathlib import Path

import streamlit as st

SCRIPTS = Path(st.__file__).parent / "static" / "static" / "js"
HEAD_START = 1500  # milliseconds in which the first page has the browser to itself


@cache
def _script() -> str:
    """Under a Streamlit that names its files otherwise, nothing is loaded early."""
    paths = [f"./static/js/{file.name}" for file in sorted(SCRIPTS.glob("PlotlyChart.*.js"))]
    return f"""<script>
        window.ctPreload ??= setTimeout(() => {{
            const whenIdle = window.requestIdleCallback ?? setTimeout;
            whenIdle(() => {json.dumps(paths)}.forEach((path) => import(path).catch(() => {{}})));
        }}, {HEAD_START});
    </script>"""


def preload_charts() -> None:
    with st.container(key="ct-preload"):
        st.html(_script(), unsafe_allow_javascript=True)
