"""Files as names and bytes."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from codetect_core.documents import StrPath, read_bytes


class Source(NamedTuple):
    name: str
    data: bytes


def load_sources(paths: Iterable[StrPath]) -> list[Source]:
    return [Source(Path(path).name, read_bytes(path)) for path in paths]
