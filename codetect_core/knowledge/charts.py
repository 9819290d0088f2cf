"""Account types by the leading digits of a standard chart."""

import re
from collections.abc import Sequence
from typing import Any

from codetect_core.knowledge import load

CHARTS: dict[str, Any] = load("charts")["charts"]


def prefixes(types: dict[str, str]) -> dict[str, str]:
    """
    >>> prefixes({"Cash": "10 11"})
    {'10': 'Cash', '11': 'Cash'}
    """
    return {prefix: kind for kind, own in types.items() for prefix in own.split()}


def by_prefix(code: str, types: dict[str, str]) -> str:
    return next((types[code[:n]] for n in range(len(code), 0, -1) if code[:n] in types), "")


def digits_of(code: str) -> str:
    match = re.match(r"[0-9]+", re.sub(r"(?<=^\d)-|\.", "", code))
    return match[0] if match else ""


def types_from_chart(name: str, codes: Sequence[str], width: int = 0) -> list[str]:
    """`width` is the length of a general ledger account, if the file states it."""
    chart, numbers = CHARTS[name], list(map(digits_of, codes))
    general, personal = (prefixes(chart.get(part, {})) for part in ("types", "personal"))
    if "digits" not in chart:
        return [by_prefix(number.lstrip("0"), general) for number in numbers]
    width = width or max(chart["digits"], min(map(len, filter(None, numbers)), default=0))
    return [
        number and by_prefix(number.zfill(width), personal if len(number) > width else general)
        for number in numbers
    ]
