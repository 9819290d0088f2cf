import streamlit as st

from codetect_app.frame.text import facts, say, title
from codetect_app.session.state import require_view
from codetect_app.views.motifs import motif_list
from codetect_core.results.motifs import choose_motifs, motif_changes

ORDERS = {
    "Most used": ("usage", False),
    "Rarest": ("graphs", True),
    "Most bits saved": ("bits_saved", False),
    "Largest": ("nodes", False),
    "Longest code": ("code_length", False),
}

view = require_view()
analysis = view.analysis
words, table = analysis.dataset.words, analysis.model.table

with st.container(horizontal=True, vertical_alignment="center"):
    title(
        "Motifs", f"The patterns of {words.edge}s that describe these {words.graphs} most briefly."
    )
    totals = {
        f"Single {words.edge}s (standard table)": f"{table.standard_bits:,.0f} bits",
        "With motifs (learned table)": f"{table.learned_bits:,.0f} bits",
        "Shorter by": f"{table.saving:.1%}",
    }
    facts(totals, fit=True)

with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    form = st.segmented_control("Show as", ["Gallery", "Table"], default="Gallery", required=True)
    order = st.selectbox("Sort", list(ORDERS), width=170)
    labels = st.multiselect(
        words.label.capitalize(), analysis.dataset.database.label_codes[1], placeholder="Any"
    )
    sizes = st.slider("Size", 1, 10, (1, 10), width=160)
    rarity = st.selectbox("Rarity", ["All", "Rare", "Common"], width=130)
    view.rare_limit = st.number_input(
        f"Rare: in at most n {words.graphs}", 1, value=view.rare_limit, key=view.key("n"), width=180
    )

changes, among = motif_changes(analysis.motifs), "In use"
if baseline := view.facts.get("baseline"):
    with st.container(horizontal=True, vertical_alignment="center"):
        among = st.segmented_control(
            "Motifs",
            list(changes),
            default=among,
            required=True,
            format_func=lambda name: f"{name} ({changes[name].sum():,})",
            label_visibility="collapsed",
        )
        say(f"Compared with {baseline}. The totals above are that period's.", "quiet")

rare = None if rarity == "All" else rarity == "Rare"
motifs = choose_motifs(analysis.motifs, labels, sizes, rare, view.rare_limit, changes[among])
motifs = motifs.sort_values(ORDERS[order][0], ascending=ORDERS[order][1], kind="stable")
if motifs.empty:
    say("No motif passes these filters. Loosen them to see some.", "note")
elif form == "Gallery":
    motif_list.gallery(view, motifs)
else:
    motif_list.table(view, motifs)
