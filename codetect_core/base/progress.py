"""Progress reports, which are also the points at which a run can be cancelled."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

Progress = Callable[[str, int, int], None]
"""Called with (stage, done, total); total is 0 where it is not known."""


def silent(stage: str, done: int, total: int) -> None:
    """The progress callback of a caller who is not watching."""


def tracked(items: Sequence[T], stage: str, progress: Progress, every: int = 32) -> Iterator[T]:
    for done, item in enumerate(items):
        if done % every == 0:
            progress(stage, done, len(items))
        yield item
    progress(stage, len(items), len(items))
