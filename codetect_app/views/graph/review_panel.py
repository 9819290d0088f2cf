"""Concluding on one graph: a status, notes, and the step to the next."""

from dataclasses import replace

import numpy as np
import streamlit as st

from codetect_app.frame.text import say
from codetect_app.session import jobs
from codetect_app.session.state import View
from codetect_app.views.common.recording import (
    ask_name,
    failures,
    record,
    refusals,
    reviewer,
    watch,
)
from codetect_app.views.common.review_progress import progress_text
from codetect_app.views.graph.finding_form import finding_form
from codetect_app.views.graph.stepping import step_to
from codetect_core.audit.findings import NEEDS_NOTE, Details
from codetect_core.audit.log import Change, readable_time
from codetect_core.audit.review import FINDING, STATUSES

ICONS = ":material/check:", ":material/schedule:", ":material/flag:"
NOTE_LETTERS = 20_000


def review_panel(view: View, graph: int) -> None:
    watch(view, (view.reading, graph))
    if reviewer():
        _controls(view, graph)
    else:
        ask_name()
    failures()
    _standing(view, graph)


def _controls(view: View, graph: int) -> None:
    review, dataset = view.review(), view.analysis.dataset
    entry, key = dataset.graphs["id"].iloc[graph], f"note-{view.saved.id}-{view.reading}-{graph}"
    alike = review.unreviewed_alike(graph, view.rank_by)
    if key not in st.session_state:
        st.session_state[f"{key}-saved"] = 0, ""  # the number and text of the note in the box

    def save_note() -> bool:
        (number, saved), text = st.session_state[f"{key}-saved"], st.session_state[key].strip()
        if text != saved and (number := record(view, [Change(entry, "note", text, number)])):
            st.session_state[f"{key}-saved"] = number, text
        return text == saved or bool(number)

    def on_note() -> None:
        save_note()

    def conclude(status: str, details: dict[int, Details] | None = None) -> None:
        changes = [details[graph].as_change(entry)] if details else []
        changes.append(Change(entry, "status", status))
        text = st.session_state[key].strip()
        if status == FINDING and not (save_note() and graph in set(view.review().notes["graph"])):
            st.session_state.setdefault("unsaved", NEEDS_NOTE)
            return
        if status and st.session_state.get(f"{key}-alike"):
            note = f"Marked together with {entry}. {text}".strip()
            for member in view.review().unreviewed_alike(graph, view.rank_by):
                other = dataset.graphs["id"].iat[member]
                if details and member in details:
                    changes.append(details[member].as_change(other))
                changes += [Change(other, "status", status), Change(other, "group", entry)]
                changes += [Change(other, "note", note)]
        listed = view.listed()
        if not (save_note() and record(view, changes)):
            return  # and a finding's form stays open, with what was typed
        st.session_state.pop("finding-for", None)
        if status:
            following = view.review().next_to_review(listed, graph)
            st.session_state["concluded"] = f"{entry} is marked “{status}”."
            if following is not None:
                step_to(view, following)

    def press(status: str) -> None:
        if status == FINDING:  # which has a form of its own
            st.session_state["finding-for"] = key
        else:
            conclude(status)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.text_area(
            "Note",
            key=key,
            on_change=on_note,
            placeholder="Add a note. It is saved when you leave this box.",
            label_visibility="collapsed",
            height=68,
            max_chars=NOTE_LETTERS,
        )
        for i, (status, icon) in enumerate(zip(STATUSES, ICONS, strict=True), 1):
            # With a key per entry, a double click cannot also mark the next one.
            st.button(
                status,
                key=f"{key}-{i}-{refusals()}",
                on_click=press,
                args=[status],
                icon=icon,
                shortcut=str(i),
            )
        if len(alike) and view.rank_by == "priority":
            is_case = bool(view.row(graph)["case"])
            label = (
                f"With the other {len(alike):,} of its case"
                if is_case
                else f"With {len(alike):,} alike"
            )
            about = "Also mark the unreviewed entries that fold into one row with this one."
            st.checkbox(label, is_case, key=f"{key}-alike", help=about)
        elif len(alike):
            st.checkbox(
                f"With {len(alike):,} alike",
                view.is_folded,
                key=f"{key}-alike",
                help=f"Also mark the unreviewed {dataset.words.graphs} that have the same "
                f"{dataset.words.nodes} and shape, and in a ledger an amount of like size.",
            )
        with st.popover("More"):
            _pick(view, graph, entry)
            reopen = graph in review.conclusions.index
            st.button("Mark as not reviewed", on_click=conclude, args=[""], disabled=not reopen)
            _overrule(view, graph, entry)
    if st.session_state.get("finding-for") == key:
        others = alike.tolist() if st.session_state.get(f"{key}-alike") else []
        finding_form(view, graph, others, lambda details: conclude(FINDING, details))


def _overrule(view: View, graph: int, entry: str) -> None:
    priorities = view.analysis.priorities
    if not priorities or view.analysis.dataset.intake.population:
        return
    is_apart = bool(priorities.is_apart[graph])
    if st.button("Judge it like the rest" if is_apart else "List it apart, as opening or closing"):
        entries = priorities.overrule.entries | {entry: not is_apart}
        jobs.start_prioritising(
            view.saved, view.analysis, replace(priorities.overrule, entries=entries)
        )
        st.rerun()


def _pick(view: View, graph: int, entry: str) -> None:
    picks = view.review().picks
    if graph in picks.index:
        say(f"Picked by hand: {picks['value'][graph]}")
        if st.button("Take back the pick") and record(view, [Change(entry, "pick", "")]):
            st.rerun()
        return
    with st.form(f"pick-{view.reading}-{graph}", border=False):
        rationale = st.text_input("Why test this one?").strip()
        if st.form_submit_button("Add to the selection"):
            if not rationale:
                say("Give a reason. It goes into the workpaper.", "warning")
            elif record(view, [Change(entry, "pick", rationale)]):
                st.rerun()


def _standing(view: View, graph: int) -> None:
    review = view.review()
    status = review.statuses(np.array([graph]))[0] or "Not selected"
    if graph in review.conclusions.index:
        last = review.conclusions.loc[graph]
        status += f" ({last['reviewer']}, {readable_time(last['time'])})"
    if graph in review.groups.index:
        status += f", in a group with {review.groups[graph]}"
    if chosen_by := review.chosen_by(np.array([graph]))[0]:
        status += f". Chosen by: {chosen_by}"
    concluded = st.session_state.pop("concluded", "")
    say(f"Status: {status}. {progress_text(review)}{concluded}", "quiet")
    notes = review.notes[review.notes["graph"] == graph]
    if len(notes):
        lines = [f"{n.reviewer}, {readable_time(n.time)}: {n.value}" for n in notes.itertuples()]
        say("\n".join(lines), "note")
