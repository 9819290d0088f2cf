"""The dashboard's entry point: `streamlit run app.py`."""

from codetect_app.frame.navigation import show_page

show_page()
