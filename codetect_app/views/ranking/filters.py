"""The ranking's filters. They live in the view, so that other pages can set and follow them."""

from dataclasses import replace
from datetime import date
from typing import Any

import streamlit as st

from codetect_app.frame.text import say
from codetect_app.session.state import View
from codetect_app.views.common.score_names import SCORE_NAMES
from codetect_core.audit.flags import INDICATORS
from codetect_core.audit.review import SELECTED, STATUSES, TO_REVIEW
from codetect_core.results.filtering import Filter

EARLIEST, LATEST = date(1000, 1, 1), date(9999, 12, 31)


def filter_bar(view: View) -> None:
    dataset, old = view.analysis.dataset, view.filter
    words, before = dataset.words, view.choice
    text = st.text_input(
        "Search",
        old.text,
        key=view.key("text"),
        placeholder=f"Search id, {words.node} or text",
        type="search",
        label_visibility="collapsed",
        width=190,
    )
    labels = st.multiselect(
        words.label.capitalize(),
        dataset.database.label_codes[1],
        old.labels,
        key=view.key("labels"),
        placeholder=f"Any {words.label}",
        label_visibility="collapsed",
        width=165,
    )
    view.filter = replace(old, text=text, labels=tuple(labels))
    if view.analysis.priorities:
        _concern_filter(view)
    if dataset.is_dated:
        with st.popover("Date"):
            first = st.date_input("From", old.first_date, EARLIEST, LATEST, key=view.key("from"))
            last = st.date_input("To", old.last_date, EARLIEST, LATEST, key=view.key("to"))
        view.filter = replace(view.filter, first_date=first, last_date=last)
    if dataset.is_ledger:
        with st.popover("Amount"):
            low = st.number_input("At least", 0.0, value=old.min_amount, key=view.key("low"))
            high = st.number_input("At most", 0.0, value=old.max_amount, key=view.key("high"))
        view.filter = replace(view.filter, min_amount=low, max_amount=high)
        _flag_filter(view)
    statuses = [SELECTED, TO_REVIEW, *STATUSES]
    status = st.selectbox(
        "Status",
        ["", *statuses],
        ["", *statuses].index(view.status),
        lambda name: name or "Any status",
        key=view.key("status"),
        label_visibility="collapsed",
        width=125,
    )
    view.status = status
    if view.choice != before:
        view.graph = None


def _concern_filter(view: View) -> None:
    counts = view.results.concerns
    names = ["", *counts]
    chosen = st.selectbox(
        "Concern",
        names,
        names.index(view.filter.concerns[0]) if view.filter.concerns else 0,
        lambda name: f"{name} ({counts[name]:,})" if name else "Any concern",
        key=view.key("concern"),
        label_visibility="collapsed",
        width=150,
    )
    view.filter = replace(view.filter, concerns=(chosen,) if chosen else ())


def _flag_filter(view: View) -> None:
    flags, chosen = view.results.flags, []
    with st.popover("Flags"):
        st.caption("The standard indicators. They filter the list and never change a score.")
        for name, indicator in INDICATORS.items():
            count = f"{flags.raised[name].sum():,}" if name in flags.raised else "not available"
            label = f"**{name}** ({count}): {indicator.meaning}"
            if st.checkbox(
                label, name in view.flags, view.key(name), disabled=name in flags.missing
            ):
                chosen.append(name)
    view.flags = tuple(chosen)


def filter_note(view: View) -> None:
    if view.filter == Filter() and not view.status and not view.flags:
        return
    count = (
        f"{len(view.unfolded()):,} of {view.analysis.dataset.words.count(len(view.ranking.order))}"
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        conditions = [
            view.filter.describe(view.analysis),
            *map(str.lower, [*view.flags, view.status]),
        ]
        say(f"Showing {count}: {', '.join(filter(None, conditions))}.", "note")
        st.button("Clear filters", on_click=view.set_filter, icon=":material/filter_alt_off:")


def order_controls(view: View) -> None:
    scores = view.analysis.scores

    def choose(key: str) -> None:
        view.rank_by, view.graph = st.session_state[key] or scores[0], None
        view.edition += 1

    main, part = view.key("by"), view.key("part")
    names: dict[str, Any] = {"format_func": SCORE_NAMES.get, "label_visibility": "collapsed"}
    chosen, parts = view.rank_by, view.analysis.parts
    default = chosen if chosen in scores else None
    st.segmented_control(
        "Rank by", scores, default=default, key=main, on_change=choose, args=[main], **names
    )
    with st.popover("View"):
        st.selectbox(
            "Rank by one part of surprise",
            parts,
            parts.index(chosen) if chosen in parts else None,
            key=part,
            on_change=choose,
            args=[part],
            placeholder="None",
            format_func=SCORE_NAMES.__getitem__,
        )
        words = view.analysis.dataset.words
        view.fold = st.toggle(
            "Fold alike",
            view.fold,
            key=view.key("fold"),
            help="One row for a case, or for entries with one concern about the same accounts."
            if chosen == "priority"
            else f"One row for {words.graphs} with the same {words.nodes} and shape.",
        )
