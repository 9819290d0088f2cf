"""An account's activity over the ledger's period, with one entry marked."""

import streamlit as st

from codetect_app.frame.charts import show_chart
from codetect_app.frame.text import facts, say
from codetect_app.pictures.activity_chart import activity_chart
from codetect_app.session.state import View
from codetect_core.results.activity import account_activity

MAX_DOTS = 1000


@st.dialog("Account activity", width="large")
def account_dialog(view: View, graph: int, account: str) -> None:
    dataset = view.analysis.dataset
    catalog, activity = dataset.database.catalog, account_activity(dataset, account)
    title = next(iter(catalog["title"][catalog["name"] == account]), account)
    if activity.empty:
        say(f"No line of this ledger posts an amount to {title}.")
        return
    currency = view.review().currency
    amount, is_own = activity["amount"], activity["graph"] == graph
    own = [
        f"{'debit' if size > 0 else 'credit'} {currency.text(abs(size))}" for size in amount[is_own]
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        facts(
            {
                "Account": title,
                "Debits": currency.text(amount[amount > 0].sum()),
                "Credits": currency.text(abs(amount[amount < 0].sum())),
                "This entry": ", ".join(own).capitalize() or "Not on this account",
            }
        )
        count = dataset.words.count(activity["graph"].nunique())
        if st.button(f"List its {count}", icon=":material/arrow_forward:"):
            view.open_ranking(accounts=(account,))
    # Without a date of its own, this entry could not be marked on a line of dates.
    is_dated = activity["date"].notna()
    dots = activity[is_dated] if is_dated.any() and is_dated[is_own].all() else activity
    notes = [f"{len(activity) - len(dots):,} postings have no date." * (len(dots) < len(activity))]
    if len(dots) > MAX_DOTS:
        notes.append(
            f"The dots are this entry and the largest {MAX_DOTS:,} of {len(dots):,} postings."
        )
        largest = dots["amount"].abs().nlargest(MAX_DOTS).index
        dots = dots[dots.index.isin(largest) | (dots["graph"] == graph)]
    dots = dots.assign(id=dataset.graphs["id"].array.take(dots["graph"].to_numpy()))
    period = dataset.graphs["date"].min(), dataset.graphs["date"].max()
    show_chart(activity_chart(activity, dots, graph, period), f"Account {title}", " ".join(notes))
    if any(notes):
        say(" ".join(notes).strip(), "quiet")
