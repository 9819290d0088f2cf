import streamlit as st

from codetect_app.frame.text import say, title
from codetect_app.session.state import require_view
from codetect_app.views.motifs import motif_list
from codetect_core.results.motifs import (
    ORDERS,
    choose_motifs,
    motif_changes,
    opening_order,
    sort_motifs,
)

view = require_view()
analysis = view.analysis
dataset, words = analysis.dataset, analysis.dataset.words

with st.container(horizontal=True, vertical_alignment="center"):
    about = f"The patterns that recur in these {words.graphs}: which {words.nodes} deal with which."
    if dataset.is_ledger:
        about = "What this business does all day: the patterns that recur in its entries."
        about += " An arrow runs from credit to debit."
    title("Motifs", about)
    form = st.segmented_control(
        "Show as",
        ["Stories", "Table"],
        default="Stories",
        required=True,
        label_visibility="collapsed",
    )
    first = list(ORDERS).index(opening_order(dataset.is_ledger))
    order = st.selectbox("Sort", list(ORDERS), first, width=250, label_visibility="collapsed")
    with st.popover("Filter"):
        labels = st.multiselect(
            words.label.capitalize(), dataset.database.label_codes[1], placeholder="Any"
        )
        sizes = st.slider(f"{words.nodes.capitalize()} in the motif", 1, 10, (1, 10))
        rarity = st.selectbox("Rarity", ["All", "Rare", "Common"])
        view.rare_limit = st.number_input(
            f"Rare means in at most this many {words.graphs}",
            1,
            value=view.rare_limit,
            key=view.key("n"),
        )

changes, among = motif_changes(analysis.motifs), "In use"
if baseline := view.facts.get("baseline"):
    with st.container(horizontal=True, vertical_alignment="center"):
        among = st.segmented_control(
            "Motifs",
            list(changes),
            default=among,
            required=True,
            format_func=lambda name: f"{name}: {changes[name].sum():,} of the motifs",
            label_visibility="collapsed",
        )
        say(f"Compared with {baseline}. The code lengths are that period's.", "quiet")

rare = None if rarity == "All" else rarity == "Rare"
motifs = choose_motifs(analysis.motifs, labels, sizes, rare, view.rare_limit, changes[among])
if hidden := int(changes[among].sum()) - len(motifs):
    say(f"The filter hides {hidden:,} of {changes[among].sum():,} motifs.", "note")
motifs = sort_motifs(motifs, order)
if motifs.empty:
    say("There is no motif to show.", "quiet")
elif form == "Stories":
    motif_list.stories(view, motifs)
else:
    motif_list.table(view, motifs)
