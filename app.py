"""The dashboard's entry point: `streamlit run app.py`."""

from codetect_app.frame.navigation import show_page
from codetect_app.session.reloading import kept_over_reload
from codetect_app.views.common.tour import tour_bar

with kept_over_reload():
    tour_bar()
    show_page()
