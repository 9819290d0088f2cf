"""The form in which the long tail describes its infrequent business."""

from typing import NamedTuple

from .chart import Account
from .desks import Desk


class Step(NamedTuple):
    """One entry. Shares are percent of the matter's amount; the last takes the rounding."""

    desk: Desk
    description: str
    shares: dict[Account, float]
    days_later: int = 0


class Matter(NamedTuple):
    per_year: int
    typical: int
    first: Step
    follow_up: Step | None = None
    parties: tuple[str, ...] = ()  # each time it is with one of these
    series: str = ""  # of the number that the other party gives its document
