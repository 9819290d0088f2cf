"""Colours, from Paul Tol's colour-blind-safe schemes. They hold in light and dark alike."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, count

PRIMARY = "#2F86CC"
RARE = "#DD5522"  # means rare or surprising, and nothing else
NEUTRAL = "#7D8A98"
CORRECTED = "#229966"  # as in the table of an entry's lines
MIXED = "#E9EDF1"  # a group of several labels
RARE_DASHES = ["8 4", "2 3", "14 3 2 3", "4 4", "18 4", "9 3 2 3 2 3"]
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
# Outlines within a square from -6 to 6.
SHAPES = {
    "circle": "M-5.5,0a5.5,5.5 0 1 0 11,0a5.5,5.5 0 1 0-11,0z",
    "square": "M-5,-5H5V5H-5z",
    "triangle": "M0,-6 6,5H-6z",
    "cross": "M-2,-6H2V-2H6V2H2V6H-2V2H-6V-2H-2z",
    "wedge": "M0,6 6,-5H-6z",
    "star": "M0,-6 1.8,-2 6,-1.6 2.8,1.3 3.8,5.6 0,3.3-3.8,5.6-2.8,1.3-6,-1.6-1.8,-2z",
    "hourglass": "M-5,-6H5L1.5,0 5,6H-5L-1.5,0z",
    "dome": "M-6,4V2a6,6 0 0 1 12,0V4z",
}


def label_colours(labels: Iterable[str]) -> dict[str, str]:
    """Plain account types keep their colours in every ledger; other labels share the rest."""
    names, colours = sorted(labels), list(LABEL_COLOURS.values())
    taken = {LABEL_COLOURS.get(name) for name in names}
    shared = sorted((colours[i] for i in _MOST_DISTINCT_FIRST), key=taken.__contains__)
    # A colour serves no more labels than there are shapes, and a plain type may be one of them.
    free = chain(shared * (len(SHAPES) - 1), _further_colours())
    return {name: LABEL_COLOURS.get(name) or next(free) for name in names}


def _further_colours() -> Iterator[str]:
    """Pale ones. An odd stride visits all 128³ of them, each far from the last."""
    for step in count(1):
        code = step * 1_296_111
        yield "#" + "".join(f"{128 + (code >> shift) % 128:02x}" for shift in (0, 7, 14))


def label_shapes(colours: Mapping[str, str]) -> dict[str, str]:
    """Labels of one colour differ in shape, and so do most of those whose colours are close."""
    shapes, used = list(SHAPES), Counter[str]()
    first = {colour: i for i, colour in enumerate(LABEL_COLOURS.values())}
    chosen = {}
    for label, colour in sorted(colours.items()):
        chosen[label] = shapes[(first.get(colour, 0) + used[colour]) % len(shapes)]
        used[colour] += 1
    return chosen
