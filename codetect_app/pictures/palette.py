"""Colours, from Paul Tol's colour-blind-safe schemes. They hold in light and dark alike."""

from collections.abc import Iterable
from itertools import cycle

PRIMARY = "#2F86CC"
RARE = "#DD5522"  # means rare or surprising, and nothing else
NEUTRAL = "#7D8A98"
INK = "#14202B"  # on a label's colour
MOTIF_COLOURS = ["#2F86CC", "#009988", "#AA4499", "#999933", "#33BBEE", "#8877DD", "#55AA55"]
LABEL_COLOURS = {
    "Cash": "#77AADD",
    "Receivables": "#99DDFF",
    "Inventory": "#44BB99",
    "Other current assets": "#CCEEFF",
    "Fixed assets": "#BBCCEE",
    "Payables": "#EEDD88",
    "Tax": "#AAAA00",
    "Payroll liabilities": "#EEEEBB",
    "Other liabilities": "#DDCC77",
    "Long-term liabilities": "#C9A66B",
    "Equity": "#C2A5CF",
    "Revenue": "#BBCC33",
    "Cost of sales": "#EE8866",
    "Operating expenses": "#FFAABB",
    "Non-operating": "#FFCCCC",
    "Unbalanced": "#BBBBBB",
    "Unlabelled": "#DDDDDD",
    "Other income": "#CCDDAA",
    "Other expenses": "#F4BB99",
}
_MOST_DISTINCT_FIRST = [0, 5, 2, 13, 11, 10, 12, 1, 6, 7, 9, 4, 14, 3, 8]


def label_colours(labels: Iterable[str]) -> dict[str, str]:
    """Plain account types keep their colours in every ledger; other labels share the rest."""
    names, colours = sorted(labels), list(LABEL_COLOURS.values())
    taken = {LABEL_COLOURS.get(name) for name in names}
    free = cycle(sorted((colours[i] for i in _MOST_DISTINCT_FIRST), key=taken.__contains__))
    return {name: LABEL_COLOURS.get(name) or next(free) for name in names}
