"""The search settings, folded away."""

import streamlit as st

from codetect_core.mdl.cover import MAX_BUDGET, MAX_SIZE, Settings
from codetect_core.mdl.occurrences import MIN_SIZE


def settings_form(start: Settings) -> Settings:
    with st.expander("Settings", icon=":material/tune:"):
        st.caption(
            "CODEtect looks for motifs: small patterns that recur, such as a sale with its tax. "
            "You can steer that search for the next run. The defaults suit most data."
        )
        left, middle, right = st.columns(3, vertical_alignment="bottom", gap="medium")
        size = left.slider(
            "Most accounts or people in one motif",
            MIN_SIZE,
            MAX_SIZE,
            start.max_motif_size,
            help="A higher limit finds larger patterns, and takes longer.",
        )
        budget = middle.number_input(
            "Most patterns to try in one linked group",
            1,
            MAX_BUDGET,
            start.budget,
            step=500,
            help="A linked group is the accounts that money joins within an entry, or the people "
            "whom messages join within a day. One with more patterns than this is searched for "
            "smaller motifs only. Nothing is left out.",
        )
        weighted = right.toggle(
            "Prefer motifs with many flows",
            start.weighted,
            help="A flow is money moving from one account to another, or a message. Where "
            "patterns overlap, this favours the one that explains more flows. The paper calls it "
            "the weighted maximum independent set (MIS).",
        )
    return Settings(size, weighted, budget)
