"""The dashboard's entry point: `streamlit run app.py`."""

from codetect_app.navigation import show_page

show_page()
