"""A layout in which nothing can overlap.

Boxes stand in columns. Between two columns, every arrow has a level lane of its own, which carries
its tag. An arrow changes height only in the empty strips to either side of the lanes, and it passes
a column through a gap that is kept for it.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import fmean

Point = tuple[float, float]
BOX_WIDTH = 190
HEAD = 10  # an arrow's last stretch, which is level
MARGIN, BOX_GAP, LANE_GAP = 4, 8, 3
SWEEPS = 4
LONG_COLUMN = 5  # its foot may be off the screen


@dataclass(frozen=True)
class Link:
    source: int  # a box, in a column to the left of the target's
    target: int
    tag_size: Point


@dataclass(frozen=True)
class Placement:
    boxes: list[Point]  # centres
    routes: list[list[Point]]  # a link's tag lies between its second and its third point
    width: float
    height: float


@dataclass(eq=False)
class _Slot:
    """Room for a box, a gap or a lane, with the space that it keeps clear."""

    layer: int  # even for a column, odd for the lanes beside it
    height: float
    y: float = 0


def place(
    columns: Sequence[int], heights: Sequence[float], links: Sequence[Link], top: float = 0
) -> Placement:
    """Each box has a column and a height. The first link's source heads a long column."""
    boxes = [_Slot(2 * x, height + BOX_GAP) for x, height in zip(columns, heights, strict=True)]
    paths = [_path(boxes[link.source], boxes[link.target], link.tag_size[1]) for link in links]
    layers: list[list[_Slot]] = [[] for _ in range(2 * max(columns, default=0) + 1)]
    for slot in [*boxes, *(slot for path in paths for slot in path[1:-1])]:
        layers[slot.layer].append(slot)
    height = max(sum(slot.height for slot in layer) for layer in layers)
    _settle(layers, paths, height)
    for layer in layers:
        for slot in layer:
            slot.y += top + MARGIN

    widths = [0.0 if i % 2 else BOX_WIDTH for i in range(len(layers))]
    for link, path in zip(links, paths, strict=True):
        widths[path[1].layer] = max(widths[path[1].layer], link.tag_size[0])
    # Arrows that climb far need a wider strip, or they would run together.
    strip = min(max(22, height / 3), 170 if len(layers) == 3 else 30)
    steps = [width + strip + HEAD * (i % 2) for i, width in enumerate(widths)]
    lefts = list(accumulate(steps, initial=float(MARGIN)))

    starts, ends = _ports([path[:2] for path in paths]), _ports([path[:-3:-1] for path in paths])
    routes = []
    for path, start, end in zip(paths, starts, ends, strict=True):
        route = [(lefts[path[0].layer] + BOX_WIDTH, start)]
        for slot in path[1:-1]:
            route += [(lefts[slot.layer], slot.y), (lefts[slot.layer] + widths[slot.layer], slot.y)]
        tip = lefts[path[-1].layer]
        routes.append([*route, (tip - HEAD, end), (tip, end)])
    centres = [(lefts[box.layer] + BOX_WIDTH / 2, box.y) for box in boxes]
    return Placement(centres, routes, lefts[-2] + BOX_WIDTH + MARGIN, top + height + 2 * MARGIN)


def _path(source: _Slot, target: _Slot, tag_height: float) -> list[_Slot]:
    first = _Slot(source.layer + 1, tag_height + LANE_GAP)
    further = [_Slot(layer, 2 * BOX_GAP) for layer in range(source.layer + 2, target.layer)]
    return [source, first, *further, target]


def _settle(layers: list[list[_Slot]], paths: list[list[_Slot]], height: float) -> None:
    """Draw each box towards its neighbours, and then put each lane between its ends."""
    neighbours = defaultdict(list)
    for path in paths:
        for left, right in pairwise(path[::2]):
            neighbours[left].append(right)
            neighbours[right].append(left)
    columns = layers[::2]
    for column in columns:
        _stack({slot: height * (i + 0.5) / len(column) for i, slot in enumerate(column)}, height)
    # The fullest column keeps the height in use, so the others move first.
    for column in sorted(columns, key=len) * SWEEPS:
        wanted = {slot: fmean(other.y for other in neighbours[slot]) for slot in column}
        if len(column) >= LONG_COLUMN and paths[0][0] in wanted:
            wanted[paths[0][0]] = 0
        _stack(wanted, height)
    between: dict[int, dict[_Slot, float]] = defaultdict(dict)
    for path in paths:
        for left, lane, right in zip(path[::2], path[1::2], path[2::2], strict=False):
            # Nearer the end with fewer arrows, where it is plain whose tag it is.
            weights = len(neighbours[right]), len(neighbours[left])
            between[lane.layer][lane] = fmean([left.y, right.y], weights)
    for wanted in between.values():
        _stack(wanted, height)


def _stack(wanted: dict[_Slot, float], height: float) -> None:
    """One under the other within this height, each as near as it can be to where it is wanted."""
    slots = sorted(wanted, key=lambda slot: round(wanted[slot], 3))
    *tops, total = accumulate((slot.height for slot in slots), initial=0.0)
    packed = [top + slot.height / 2 for slot, top in zip(slots, tops, strict=True)]
    # Slots that would collide move as one block, by the mean of the shifts that they want.
    blocks: list[list[float]] = []
    for slot, y in zip(slots, packed, strict=True):
        blocks.append([wanted[slot] - y])
        while len(blocks) > 1 and fmean(blocks[-2]) > fmean(blocks[-1]):
            last = blocks.pop()
            blocks[-1] += last
    shifts = [shift for block in blocks for shift in [fmean(block)] * len(block)]
    for slot, y, shift in zip(slots, packed, shifts, strict=True):
        slot.y = y + min(max(shift, 0), height - total)


def _ports(ends: list[list[_Slot]]) -> list[float]:
    """For each box and lane, the height at which the arrow meets the box's side."""
    lanes_of = defaultdict(list)
    for box, lane in ends:
        lanes_of[box].append(lane)
    port = {}
    for box, lanes in lanes_of.items():
        step = min(11, (box.height - BOX_GAP - 6) / len(lanes))
        for i, lane in enumerate(sorted(lanes, key=lambda lane: lane.y)):
            port[lane] = box.y + step * (i - (len(lanes) - 1) / 2)
    return [port[lane] for _, lane in ends]
