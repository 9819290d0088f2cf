"""What is kept of each entry's priority, and the sentences on what it is and what became of it."""

import numpy as np
import pandas as pd
import pyarrow as pa

from codetect_core.base.arrays import Ints, Mask, group_totals, highest, is_run_start
from codetect_core.base.texts import spread
from codetect_core.knowledge.events import EVENTS
from codetect_core.priority import opening_closing
from codetect_core.priority.digest import UNDATED
from codetect_core.priority.facts import Facts
from codetect_core.priority.schemes.cases import SCHEMES
from codetect_core.priority.slips.kinds import SLIPS
from codetect_core.priority.slips.phrases import Finding

Verdicts = dict[str, np.ndarray]
CONCERNS = [
    *dict.fromkeys(slip.concern for slip in SLIPS.values()),
    *SCHEMES,
    opening_closing.CONCERN,
]
OVERPAYMENTS = ["paid_twice", "overpaid"]  # the slips
# Rankings and criteria files have the value on the left. People read the name on the right.
PLAIN_NAMES = {"Layering": "Needless detour"}

# With the value that stands for none.
COLUMNS = {
    "priority": 0.0,
    "concern": "",
    "at_stake": 0.0,
    "case": "",
    "slip": "",
    "booking": 0,  # its place within the entry
    **Finding(reason="").columns(),
    "one_off": "",  # a large one-off event, with its amount
    "undoes": "",  # the id of an earlier entry that it reverses or corrects
    "undone_by": "",  # the id of a later one that does so to it
    "undone": "",  # the sentence that says either
    "settled_with": "",  # the id of its bill or payment
    "standing": "",  # the sentence that it is settled, or still open
}


def plain_name(concern: str) -> str:
    return PLAIN_NAMES.get(concern, concern)


def blank_verdicts(size: int) -> Verdicts:
    """Zeros take no memory until they are written to."""
    return {
        name: _blanks(size) if none == "" else np.zeros(size, type(none))
        for name, none in COLUMNS.items()
    }


def _blanks(size: int) -> np.ndarray:
    """`np.full` would make a new string for each."""
    return np.array([""], object).repeat(size)


def as_frame(verdicts: Verdicts) -> pd.DataFrame:
    """Converts them in place, so that they are never held twice."""
    for name, values in verdicts.items():
        if values.dtype == object:
            verdicts[name] = _texts(values)
    return pd.DataFrame(verdicts, copy=False)


def _texts(values: np.ndarray) -> pd.Series:
    """Most are empty, and only the others need converting."""
    given = np.flatnonzero(values)
    texts = pd.Series(pa.array(values[given], pa.large_string()), dtype="str")
    return spread(texts, given, len(values))


def add_events(verdicts: Verdicts, facts: Facts) -> None:
    """An ordinary event that raises no concern goes by its true name."""
    entry, event, amount = facts.bookings.entry, facts.events.ordinary, facts.bookings.amount
    size = len(verdicts["concern"])
    one_offs = np.flatnonzero(facts.ties.every["is_one_off"])
    _, largest = highest(entry[one_offs], amount[one_offs].astype(float), size)
    for booking in one_offs[largest[largest >= 0]]:
        name = EVENTS[event[booking]].name
        verdicts["one_off"][entry[booking]] = f"{name}, {facts.money(amount[booking])}"

    # A payment run is one event many times over.
    first_event = event[np.searchsorted(entry, entry)]
    is_one_event = facts.is_event & (group_totals(entry, event != first_event) == 0)
    names = _blanks(size)
    sentences = np.array([f"{own.name}." for own in EVENTS], object)
    names[entry[is_one_event]] = sentences[event[is_one_event]]
    is_one_off = verdicts["one_off"] != ""
    names[is_one_off] = verdicts["one_off"][is_one_off] + ": a large one-off event."
    is_unconcerned = verdicts["concern"] == ""
    verdicts["reason"][is_unconcerned] = names[is_unconcerned]


def add_undoing(verdicts: Verdicts, facts: Facts) -> None:
    entry, ties = facts.bookings.entry, facts.ties
    place = np.arange(len(entry)) - np.searchsorted(entry, entry)
    is_told = place == verdicts["booking"][entry]
    for booking, tie in _rows(ties.undoing, facts.is_correction & is_told):
        verb = "reverses" if tie.reverses else "corrects"
        subject = "One of its bookings" if facts.is_bundled[booking] else "It"
        verdicts["undoes"][entry[booking]] = tie.undoes
        is_unexplained = (
            not verdicts["concern"][entry[booking]] + verdicts["reason"][entry[booking]]
        )
        if is_unexplained and not facts.is_bundled[booking]:
            verdicts["reason"][entry[booking]] = "A reversal." if tie.reverses else "A correction."
        verdicts["undone"][entry[booking]] = f"{subject} {verb} entry {tie.undoes}."

    for booking, tie in _rows(ties.undone, is_told):
        later = f"entry {tie.undone_by} of {np.datetime64(tie.undone_on, 'D')}"
        what = "one of its bookings" if facts.is_bundled[booking] else "it"
        if not tie.is_reversed:
            sentence = f"Corrected by {later}, which moves {what} to another account."
        elif verdicts["slip"][entry[booking]]:
            sentence = f"Corrected by {later}, which reverses {what}."
        else:  # an accrual, a refund or a mistake: the ledger does not say
            sentence = f"Later, {later} reverses {what}."
        verdicts["undone_by"][entry[booking]] = tie.undone_by
        verdicts["undone"][entry[booking]] = sentence


def _rows(ties: pd.DataFrame, chosen: Mask) -> "zip[tuple[int, pd.Series]]":
    ties = ties[chosen[ties.index]]
    return zip(ties.index.tolist(), ties.itertuples(), strict=True)


def add_standing(verdicts: Verdicts, facts: Facts) -> None:
    """Every booking of an entry has the entry's standing, so the first will do."""
    entry = facts.bookings.entry[facts.ties.standings.index]
    # The reason of an overpayment has said what is open.
    is_asked = is_run_start(entry) & ~np.isin(verdicts["slip"][entry], OVERPAYMENTS)
    entry, ties = entry[is_asked], facts.ties.standings[is_asked]
    other = ties["settled_with"].to_numpy(object)
    is_open = ties["open_node"].to_numpy() >= 0
    is_told = (other != verdicts["undone_by"][entry]) & (other != verdicts["undoes"][entry])
    is_settled = (other != "") & is_told

    verbs = ["Settles", "Settled by", "Another line settles", "Another line is settled by"]
    verb = np.array(verbs, object)[ties["is_bill"].to_numpy() + 2 * is_open] + " entry "
    more = np.where(ties["settled_with_more"], ", with others.", ".").astype(object)
    sentences = np.where(
        is_settled, verb + other + _of_day(ties["settled_on"].to_numpy()) + more, ""
    )
    verdicts["settled_with"][entry[is_settled]] = other[is_settled]

    open_items = zip(ties["open_node"][is_open], ties["open_amount"][is_open], strict=True)
    titles = facts.node_titles
    still_open = [
        f"Still open: nothing was found that settles {facts.money(amount)} on {titles[node]}."
        for node, amount in open_items
    ]
    sentences[is_open & is_settled] = " " + sentences[is_open & is_settled]
    sentences[is_open] = np.array(still_open, object) + sentences[is_open]
    verdicts["standing"][entry] = sentences


def _of_day(days: Ints) -> np.ndarray:
    distinct, place = np.unique(days, return_inverse=True)
    texts = " of " + distinct.astype("datetime64[D]").astype(str).astype(object)
    return np.where(distinct == UNDATED, "", texts)[place]
