"""Markup for a table that scrolls, with marked rows and links. Cells must be escaped."""

from collections.abc import Mapping, Sequence
from html import escape

_NUMBER = '<td class="ct-number"'  # a heading is aligned like the cells under it


def cell(markup: str, style: str = "") -> str:
    return f'<td class="{style}">{markup}</td>'


def listing(columns: Mapping[str, Sequence[str]], marked: Sequence[bool], under: str = "") -> str:
    """`columns` has the cells under each heading. `under` is a line of plain text."""
    headings = "".join(
        f'<th class="{"ct-number" * cells[0].startswith(_NUMBER)}">{escape(heading)}</th>'
        for heading, cells in columns.items()
    )
    rows = "".join(
        f'<tr class="{"ct-wrong" * bool(is_marked)}">{"".join(cells)}</tr>'
        for is_marked, *cells in zip(marked, *columns.values(), strict=True)
    )
    return (
        f'<div class="ct-lines" tabindex="0"><table class="ct-table"><tr>{headings}</tr>{rows}'
        f'</table></div><div class="ct ct-under"><span>{escape(under)}</span></div>'
    )


def texts(values: Sequence[str], style: str = "") -> list[str]:
    return [cell(escape(value), style) for value in values]
