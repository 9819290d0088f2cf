"""The standard indicators of journal-entry testing. They are flags, never part of a score."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from codetect_core.base.arrays import Ints, Mask, distinct_runs, packed, rows_of, sort_order
from codetect_core.graphs.dataset import Dataset
from codetect_core.intake.ledger.books import UNBALANCED_ACCOUNT

PERIOD_END_DAYS = 3
ROUND = 1000
SELDOM = 5
INFREQUENT = 0.01
WHOLE = "the whole population"


class Indicator(NamedTuple):
    meaning: str
    needs: tuple[str, ...]  # columns of the lines
    test: Callable[[Dataset], Mask]


def _any_line(dataset: Dataset, lines: Mask) -> Mask:
    found = np.zeros(len(dataset), bool)
    found[dataset.lines["graph"].to_numpy()[lines]] = True
    return found


def _by_day(dates: pd.Series, test: Callable[[pd.DatetimeIndex], Mask]) -> Mask:
    codes, days = pd.factorize(dates)
    return np.append(test(days), False)[codes]


def _period_end(dataset: Dataset) -> Mask:
    return _by_day(dataset.graphs["date"], lambda d: d.days_in_month - d.day < PERIOD_END_DAYS)


def _post_closing(dataset: Dataset) -> Mask:
    dated, entered = (dataset.lines[name].to_numpy("datetime64[s]") for name in ("date", "entered"))
    late = np.flatnonzero(entered > dated)
    later = np.zeros(len(dated), bool)
    later[late] = entered[late].astype("datetime64[M]") > dated[late].astype("datetime64[M]")
    return _any_line(dataset, later)


def _weekend(dataset: Dataset) -> Mask:
    columns = dataset.lines.columns.intersection(["date", "entered"])
    flags = [_by_day(dataset.lines[name], lambda days: days.day_of_week >= 5) for name in columns]
    return _any_line(dataset, np.logical_or.reduce(flags))


def _round_amount(dataset: Dataset) -> Mask:
    amount = dataset.graphs["amount"].to_numpy()
    return (amount > 0) & (amount % ROUND == 0)


def _seldom_used(dataset: Dataset) -> Mask:
    database = dataset.database
    is_seldom = np.bincount(database.node, minlength=len(database.catalog)) <= SELDOM
    is_seldom &= (database.catalog["name"] != UNBALANCED_ACCOUNT).to_numpy()
    return _any_line(dataset, is_seldom[dataset.lines["node"].to_numpy()])


def _infrequent_poster(dataset: Dataset) -> Mask:
    user, names = pd.factorize(dataset.lines["user"])
    once = pd.unique(dataset.lines["graph"].to_numpy(np.int64) * len(names) + user) % len(names)
    is_infrequent = (np.bincount(once) < INFREQUENT * len(dataset)) & (names != "")
    return _any_line(dataset, is_infrequent[user])


def _duplicate(dataset: Dataset) -> Mask:
    suspects = np.flatnonzero(dataset.graphs[["date", "amount"]].duplicated(keep=False))
    rows, starts = rows_of(dataset.line_start, suspects)
    graph, node, amount = (
        dataset.lines[name].to_numpy()[rows] for name in ("graph", "node", "amount")
    )
    line = packed(node, amount)
    same_lines = distinct_runs(line[sort_order(graph, line)], starts)[0]
    days = dataset.graphs["date"].to_numpy()[suspects]
    found = np.zeros(len(dataset), bool)
    found[suspects] = pd.DataFrame({"lines": same_lines, "day": days}).duplicated(keep=False)
    return found & ~np.isnat(dataset.graphs["date"].to_numpy())


INDICATORS = {
    "Period end": Indicator(
        f"dated in a month's last {PERIOD_END_DAYS} days", ("date",), _period_end
    ),
    "Post-closing": Indicator(
        "entered after its month had ended", ("date", "entered"), _post_closing
    ),
    "Weekend": Indicator("dated or entered on a Saturday or Sunday", ("date",), _weekend),
    "Round amount": Indicator(f"its total is a multiple of {ROUND:,}", (), _round_amount),
    "Blank description": Indicator(
        "no line has a description",
        ("description",),
        lambda dataset: (dataset.graphs["description"] == "").to_numpy(),
    ),
    "Seldom-used account": Indicator(
        f"an account in at most {SELDOM} entries", (WHOLE,), _seldom_used
    ),
    "Infrequent poster": Indicator(
        f"a user with under {INFREQUENT:.0%} of the entries", ("user", WHOLE), _infrequent_poster
    ),
    "Unbalanced": Indicator("debits differ from credits", (), lambda d: d.differences() != 0),
    "Duplicate": Indicator(
        "another has its date, accounts and amounts", ("date", WHOLE), _duplicate
    ),
}


class Flags:
    """A ledger's indicators. `missing` names those that its columns do not allow."""

    def __init__(self, dataset: Dataset) -> None:
        lines, known = dataset.lines, INDICATORS if dataset.is_ledger else {}
        present = {
            name for name in ("date", "entered") if name in lines and lines[name].notna().any()
        }
        present |= {"description"} & set(lines.columns)
        present |= {"user"} if "user" in lines and (lines["user"] != "").any() else set()
        present |= set() if dataset.intake.population else {WHOLE}
        self.missing = [name for name, own in known.items() if not present.issuperset(own.needs)]
        self.raised = {
            name: own.test(dataset) for name, own in known.items() if name not in self.missing
        }

    def of(self, graphs: Ints) -> list[str]:
        return [", ".join(name for name, own in self.raised.items() if own[g]) for g in graphs]
