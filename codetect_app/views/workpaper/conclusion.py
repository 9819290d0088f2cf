"""The findings against materiality, the overall conclusion, and the sign-offs."""

import pandas as pd
import streamlit as st

from codetect_app.frame.text import explained, say, table
from codetect_app.session.state import View
from codetect_app.views.common.recording import failures, name_reviewer, record, refusals, reviewer
from codetect_app.views.workpaper.misstatement import misstatement
from codetect_core.audit.findings import findings_table
from codetect_core.audit.review import Review
from codetect_core.audit.sign_off import (
    WHY_UNTIED,
    Conclusion,
    caveat_rows,
    conclusion_change,
    open_entries,
    signature_rows,
    signing,
    untied_points,
)
from codetect_core.audit.signatures import PREPARER, ROLES
from codetect_core.audit.tie_out import tie_out
from codetect_core.base.remembering import remembered
from codetect_core.results.analysis import Analysis

FINDINGS_SHOWN = 12


def conclusion(view: View) -> None:
    review = view.review()
    left, right = st.columns([1.15, 1], gap="large")
    with left:
        _texts(view, review)
        for role in ROLES:
            _sign_off(view, review, role)
        failures()
        rows = signature_rows(review)
        if "Fingerprint" in rows:
            say(f"Fingerprint: {rows['Fingerprint']}", "quiet")
        about = rows.get("About the fingerprint", "Names are typed, not authenticated.")
        st.caption(f"{about} Any later change voids a sign-off.")
    with right:
        if view.analysis.dataset.is_ledger:  # no one should sign without having seen this
            outcome, differs = _tie_out_in_brief(view.analysis)
            say(f"Tie-out: {outcome}", "warning" if differs else "quiet")
        _findings(review)
        for label, caveat in caveat_rows(review).items():
            if label != WHY_UNTIED or review.holding:  # until then its box shows it
                say(f"{label}: {caveat}", "quiet")


@remembered
def _tie_out_in_brief(analysis: Analysis) -> tuple[str, bool]:
    result = tie_out(analysis)
    return result.outcome(), result.is_tested and not result.ties


def _findings(review: Review) -> None:
    misstatement(review)
    dataset, findings = review.analysis.dataset, findings_table(review).head(FINDINGS_SHOWN)
    if len(findings):
        notes = review.notes.drop_duplicates("graph", keep="last").set_index("graph")["value"]
        shown = {
            dataset.words.graph.capitalize(): dataset.graphs["id"].take(findings.index),
            "Latest note": notes.reindex(findings.index).fillna("").astype("str").str[:160],
            "Misstated": findings["misstated"].map(review.currency.text),
        }
        table(pd.DataFrame(shown).iloc[:, : 2 + dataset.is_ledger], right=["Misstated"])


def _texts(view: View, review: Review) -> None:
    written, state = Conclusion.of(review), st.session_state

    def save(name: str) -> None:
        record(view, [conclusion_change(**{name: state[view.key(f"conclusion-{name}")].strip()})])

    for name in "text", "why_open", "why_untied":  # another tab may have changed them
        state[view.key(f"conclusion-{name}")] = getattr(written, name)
    st.text_area(
        "Overall conclusion",
        key=view.key("conclusion-text"),
        on_change=save,
        args=["text"],
        height=110,
    )
    if left := open_entries(review):
        st.text_input(
            f"Why the conclusion holds with {left:,} of the selection still open",
            key=view.key("conclusion-why_open"),
            on_change=save,
            args=["why_open"],
        )
    if untied_points(view.analysis):
        st.text_input(
            "Why the conclusion holds without a full tie-out",
            key=view.key("conclusion-why_untied"),
            on_change=save,
            args=["why_untied"],
        )


def _sign_off(view: View, review: Review, role: str) -> None:
    signed = review.sign_offs.get(role)
    if signed:
        say(f"{role}: {signed}", "warning" if signed.voided_by else "note")
    if signed and not signed.voided_by:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        usual = reviewer() if role == PREPARER else ""
        name = st.text_input(f"{role}'s name", usual, key=f"signer-{role}").strip()
        is_pressed = st.button(f"Sign as {role.lower()}", f"sign-{role}-{refusals()}", width=150)
    if is_pressed:
        with explained():
            is_signed = record(view, [signing(review, role, name)], signer=name)
            if is_signed and not reviewer():
                name_reviewer(name)
            st.rerun()
