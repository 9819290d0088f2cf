"""Motifs as stories and as a table, a page at a time."""

from html import escape

import pandas as pd
import streamlit as st

from codetect_app.frame.clicks import clickable, link
from codetect_app.frame.text import facts, say
from codetect_app.session.state import View
from codetect_app.views.motifs.story_cards import card, is_rare, percent, picture
from codetect_core.results.motifs import spelled_out
from codetect_core.results.stories import graphs_using

CARDS, ROWS = 8, 50


def stories(view: View, motifs: pd.DataFrame) -> None:
    analysis, place = view.analysis, st.container(gap="xsmall")
    words, held = analysis.dataset.words, len(analysis.dataset)
    shown = _page(view, motifs, CARDS)
    with place:
        if using := graphs_using(analysis, shown.index.to_numpy()):
            nodes = f"The commonest {words.nodes} are named. A percentage is of the motif's "
            say(
                f"{percent(using, held).capitalize()} of the {words.count(held)} use a motif on "
                f"this page, which shows {len(shown)} of {len(motifs):,} motifs. "
                + f"{nodes}{words.graphs}."
                * analysis.dataset.names_persist,
                "quiet",
            )
        _show(view, "".join(card(view, row) for row in shown.index))
    say(
        "A motif's code length is the bits it takes to name it: the more it is used, the fewer. "
        f"Table has every motif's bits, and what they save on writing out the {words.graphs}.",
        "quiet",
    )


def table(view: View, motifs: pd.DataFrame) -> None:
    words, learned = view.analysis.dataset.words, view.analysis.model.table
    whose = "the earlier period" if view.facts.get("baseline") else f"all the {words.graphs}"
    say(
        f"Motifs are chosen so that {whose} can be written out in few bits. Code length is "
        "the bits it takes to name a motif: the more it is used, the fewer. Bits saved is how much "
        "shorter the whole became when the motif was added.",
        "quiet",
    )
    totals = {
        f"One {words.edge} at a time (the paper's standard table)": (
            f"{learned.standard_bits:,.0f} bits"
        ),
        "With these motifs (its motif table)": f"{learned.learned_bits:,.0f} bits",
        "Shorter by": f"{learned.saving:.1%}",
    }
    facts(totals)
    place = st.container()
    numbers = [
        f"{words.nodes.capitalize()} in it",
        "Times used",
        f"{words.graphs.capitalize()} with it",
    ]
    numbers += ["Code length (bits)", "Bits saved"]
    head = "<th>Motif</th><th>Shape</th><th>Pattern</th>" + _numbers("th", numbers)
    rows = [
        f"<tr><td>{link(motif.motif, f'motif {motif.Index}', f'List its {words.graphs}')}</td>"
        f"<td>{picture(view, motif.Index, named=False)}</td>"
        f"<td>{escape(spelled_out(motif.description))}"
        f"{' · ◆ rare' if is_rare(view, motif.Index) else ''}</td>"
        + _numbers("td", [f"{count:,}" for count in (motif.nodes, motif.usage, motif.graphs)])
        + _numbers("td", [f"{motif.code_length:.2f}", f"{motif.bits_saved:,.0f}"])
        + "</tr>"
        for motif in _page(view, motifs, ROWS).itertuples()
    ]
    with place:
        _show(view, f'<table class="ct-table ct-motifs"><tr>{head}</tr>{"".join(rows)}</table>')


def _numbers(tag: str, texts: list[str]) -> str:
    return "".join(f'<{tag} class="ct-number">{escape(text)}</{tag}>' for text in texts)


def _page(view: View, motifs: pd.DataFrame, size: int) -> pd.DataFrame:
    if len(motifs) <= size:
        return motifs
    key = view.key(f"motifs{size}-{hash(tuple(motifs.index))}")
    page = st.pagination(-(-len(motifs) // size), key=key)
    return motifs.iloc[(page - 1) * size : page * size]


def _show(view: View, html: str) -> None:
    if clicked := clickable(html, "motifs"):
        kind, number = clicked.split()
        if kind == "motif":
            view.open_ranking(motif=int(number))
        view.visit_graph(int(number))
