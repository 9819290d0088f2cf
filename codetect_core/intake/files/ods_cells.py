"""The extent of OpenDocument sheets, where a few bytes can stand for a billion cells."""

import re
from collections.abc import Iterator

REPEATS = rb'number-%s-repeated="(\d{1,12})"'


def ods_extents(xml: bytes) -> Iterator[tuple[int, int]]:
    """Each sheet's rows and columns up to its last value."""
    for sheet in re.split(rb"<table:table[ >]", xml)[1:]:
        rows = _to_last_value(sheet).split(b"<table:table-row")[1:]
        widths = (_count(_to_last_value(row), b"<table:table-cell", b"columns") for row in rows)
        yield _count(_to_last_value(sheet), b"<table:table-row", b"rows"), max(widths, default=0)


def _to_last_value(xml: bytes) -> bytes:
    last = xml.rfind(b"office:value-type")
    return xml[: xml.find(b">", last) + 1] if last >= 0 else b""


def _count(xml: bytes, tag: bytes, what: bytes) -> int:
    return xml.count(tag) + sum(int(n) - 1 for n in re.findall(REPEATS % what, xml))
