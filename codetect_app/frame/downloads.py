"""Downloads that are made when asked for."""

import secrets
from codecs import BOM_UTF8
from collections.abc import Callable

import pandas as pd
import streamlit as st

from codetect_app.frame.text import explained
from codetect_core.results.csv_export import to_csv

PRESS = """<script>(function press(tries) {
  const button = document.querySelector(".st-key-%s button");
  if (button) button.click(); else if (tries) setTimeout(press, 50, tries - 1);
})(200)</script>"""


def download(label: str, make: Callable[[], bytes], name: str, key: str) -> None:
    """Streamlit's own deferred download is lost if the click also ends an edit, and it cannot
    show an error. So a plain button makes the file, and then presses a hidden one."""
    if st.button(label, key=f"make-{key}", icon=":material/download:"):
        with explained():
            with st.spinner("Preparing the file"):
                data = for_excel(make(), name)
            with st.container(key=f"made-{key}"):
                ready = f"ready-{secrets.token_hex(4)}"
                st.download_button("Save", data, name, key=ready, on_click="ignore")
                st.html(PRESS % ready, unsafe_allow_javascript=True)


def for_excel(data: bytes, name: str) -> bytes:
    """Without a byte-order mark, Excel reads a CSV file in the computer's own code page."""
    return BOM_UTF8 + data.removeprefix(BOM_UTF8) if name.lower().endswith(".csv") else data


def csv_button(label: str, frame: pd.DataFrame, name: str, key: str) -> None:
    download(label, lambda: to_csv(frame), name, key)
