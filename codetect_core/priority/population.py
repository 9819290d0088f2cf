"""What only the whole population can tell: related entries, schemes, and what is large."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask, group_totals, numbered, sort_order
from codetect_core.base.money import Currency
from codetect_core.knowledge.classes import account_classes
from codetect_core.knowledge.events import EVENTS, SENSELESS
from codetect_core.priority.bookings import kinds_of
from codetect_core.priority.digest import UNDATED, Digest
from codetect_core.priority.events import is_among
from codetect_core.priority.materiality import NOT_GIVEN, Materiality
from codetect_core.priority.related.copies import find_copies
from codetect_core.priority.related.overpayments import find_overpayments
from codetect_core.priority.related.reversals import find_reversals, find_undoing
from codetect_core.priority.related.settlement import Settlement
from codetect_core.priority.schemes.books import Books
from codetect_core.priority.schemes.cases import find_cases
from codetect_core.priority.survey import Survey

PETTY_SHARE = 0.06
COMMON_COUNT, COMMON_SHARE = 30, 0.03  # of the bookings, for an event to be everyday business
LARGEST = 0.75  # a large amount is above this share of the others
ONE_OFF = 3  # bookings of one event on the same accounts, of half its size or more


@dataclass(frozen=True, eq=False)
class Relations:
    """`ties` has a row for each booking. Its columns come from `Settlement.of_bookings`,
    `find_undoing`, `find_copies`, `find_overpayments` and the end of `relate`."""

    ties: pd.DataFrame
    cases: pd.DataFrame  # concern, reason, at_stake, bits
    open_items: pd.Series  # see `Settlement.open_items`
    typical: float  # the median amount
    petty: float  # below this lie the smallest amounts
    materiality: Materiality
    currency: Currency
    notes: list[str]  # what could not be checked


def relate(
    digest: Digest,
    catalog: pd.DataFrame,
    kinds: np.ndarray,
    materiality: Materiality,
    currency: Currency,
) -> Relations:
    bookings, classes = digest.bookings, account_classes(catalog)
    amount = bookings["amount"].to_numpy()
    books = Books(bookings, catalog["title"].to_numpy(), classes, kinds, materiality, currency)
    cases = find_cases(books)
    case_of_booking = np.full(len(bookings), -1, np.int32)
    leads_case = np.zeros(len(bookings), bool)
    for number, case in enumerate(cases):
        case_of_booking[case.rows] = number
        leads_case[case.rows[amount[case.rows].argmax()]] = True
    described = [(case.concern, case.reason, case.at_stake, case.bits) for case in cases]

    reverses = find_reversals(bookings)
    settlement = Settlement(digest, kinds, reverses)
    standing = settlement.of_bookings()
    undoing = find_undoing(bookings, classes, reverses)
    copies = find_copies(
        bookings,
        is_settled=standing["is_settled"].to_numpy(),
        is_undone=(undoing["undone_by"] != "").to_numpy(),
    )
    overpayments = find_overpayments(settlement, kinds)
    # What is raised by rule is numbered among its like, so that one kind cannot fill the head.
    rule = np.where(overpayments["overpaid"] > 0, len(SENSELESS), bookings["senseless"])
    ties = pd.concat([standing, undoing, copies, overpayments], axis="columns").assign(
        credit=bookings["credit"],
        case=case_of_booking,
        leads_case=leads_case,
        is_one_off=_are_one_offs(bookings, books.material),
        event_is_common=_is_common(bookings["event"].to_numpy()),
        place_by_rule=_places(rule, amount),
    )
    return Relations(
        ties=ties,
        cases=pd.DataFrame(described, columns=["concern", "reason", "at_stake", "bits"]),
        open_items=settlement.open_items(),
        typical=float(np.median(amount)) if len(amount) else 1.0,
        petty=float(np.quantile(amount, PETTY_SHARE)) if len(amount) else 0.0,
        materiality=materiality,
        currency=currency,
        notes=_unchecked(bookings, classes, bool(settlement.is_settled.any())),
    )


def relate_alone(survey: Survey, materiality: Materiality = NOT_GIVEN) -> Relations:
    """Where one partition is the whole population."""
    dataset = survey.dataset
    catalog, kinds = dataset.database.catalog, kinds_of(dataset)
    return relate(survey.digest(), catalog, kinds, materiality, dataset.currency)


def _is_common(event: Ints) -> Mask:
    """Payments and transfers are common in any books, which says nothing of their reverse."""
    is_route = is_among(event, [own.is_route for own in EVENTS])
    is_many = group_totals(event + 1) >= max(COMMON_COUNT, COMMON_SHARE * len(event))
    return is_many & ~is_route


def _places(group: Ints, amount: Ints) -> Ints:
    """1 for the largest amount of each group, 2 for the next, and so on. The group -1 has 0."""
    rows = np.flatnonzero(group != -1)
    rows = rows[sort_order(group[rows], -amount[rows])]
    places = np.zeros(len(group), np.int32)
    places[rows] = 1 + np.arange(len(rows)) - np.searchsorted(group[rows], group[rows])
    return places


def _are_one_offs(bookings: pd.DataFrame, material: float) -> Mask:
    """Large events that have hardly any like them."""
    is_listed = is_among(bookings["event"].to_numpy(), [event.is_listed for event in EVENTS])
    amount = bookings["amount"].to_numpy()
    rows = np.flatnonzero(is_listed)
    alike = numbered(*(bookings[name].to_numpy()[rows] for name in ("event", "debit", "credit")))
    is_next = _places(alike, amount[rows]) == ONE_OFF + 1
    next_largest = np.zeros(len(rows), np.int64)
    next_largest[alike[is_next]] = amount[rows[is_next]]
    large = max(material, np.quantile(amount, LARGEST)) if len(amount) else 0
    are_one_offs = np.zeros(len(bookings), bool)
    are_one_offs[rows] = (amount[rows] >= large) & (amount[rows] > 2 * next_largest[alike])
    return are_one_offs


def _unchecked(bookings: pd.DataFrame, classes: np.ndarray, has_settled: bool) -> list[str]:
    notes = []
    if (bookings["wording"] == 0).mean() > 0.5:
        notes.append(
            "Most entries have no wording to tell which account they belong to, so a wrong "
            "account among accounts of one kind can hardly be seen."
        )
    if (bookings["day"] == UNDATED).mean() > 0.5:
        notes.append(
            "Most entries have no date, so they were not checked for schemes or later reversals, "
            "and their duplicates could not be told from bookings that recur."
        )
    if not {"income", "expense"} <= set(classes):
        notes.append(
            "The account types do not show both income and expenses, so ordinary events, flows "
            "with no business meaning, schemes and closing entries could not all be recognised."
        )
    elif "asset" not in classes and "inventory" not in classes:
        notes.append("No account is typed as an asset that expenses could have been moved to.")
    lacking = [
        words
        for column, words in (("party", "parties"), ("reference", "document numbers"))
        if not bookings[column].any()
    ]
    if lacking:
        notes.append(
            f"The ledger names no {' or '.join(lacking)}, so an innocent repeat is harder to tell "
            "from a duplicate."
        )
    if not has_settled:
        notes.append("No bill could be matched with a payment, so none is called settled or open.")
    return notes
