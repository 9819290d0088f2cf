"""Where a tab stands in a list, and where it stood before a side trip."""

from dataclasses import dataclass
from typing import NamedTuple

from codetect_core.results.filtering import Filter


class Place(NamedTuple):
    """The fields of a `View` that decide its list, and the graph in it."""

    filter: Filter
    status: str
    flags: tuple[str, ...]
    sort: tuple[str, bool] | None
    rank_by: str
    fold: bool
    graph: int | None


@dataclass(frozen=True)
class Trip:
    """A side trip, by where it set out from."""

    page: str
    place: Place
    is_to_list: bool  # or else to a single graph


@dataclass(frozen=True)
class Marked:
    """A status that a tab gave, and can take back."""

    graph: int
    numbers: range  # of its changes in the log
    told: str  # in words
    trips: int  # how many side trips were under way
    note: tuple[int, str]  # the number and text of the note that was in the box
