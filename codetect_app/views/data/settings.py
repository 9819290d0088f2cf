"""The search settings, folded away."""

import streamlit as st

from codetect_core.mdl.cover import MAX_BUDGET, MAX_SIZE, Settings
from codetect_core.mdl.occurrences import MIN_SIZE


def settings_form(start: Settings) -> Settings:
    with st.expander("Settings", icon=":material/tune:"):
        st.caption("The defaults suit most data. A motif is a pattern of flows that recurs.")
        left, middle, right = st.columns(3, vertical_alignment="bottom")
        size = left.slider(
            "Most accounts or nodes in a motif", MIN_SIZE, MAX_SIZE, start.max_motif_size
        )
        budget = middle.number_input(
            "Patterns examined per connected group",
            1,
            MAX_BUDGET,
            start.budget,
            step=500,
            help="Larger groups are searched for smaller motifs only. Nothing is left out.",
        )
        weighted = right.toggle(
            "Prefer motifs with many flows", start.weighted, help="Weighted MIS in the paper."
        )
    return Settings(size, weighted, budget)
