"""One graph, laid out and coloured by its cover, ready for any kind of drawing."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

import pandas as pd

from codetect_app.pictures import palette
from codetect_app.pictures.cover import CoverRow, cover_rows
from codetect_app.pictures.gathering import DENSE, MOST_ARROWS, OPENING, WHOLE, Gathered, gather
from codetect_app.pictures.lanes import BOX_WIDTH, Link, Point, place
from codetect_app.pictures.lettering import fitted, text_width
from codetect_core.graphs.dataset import Dataset
from codetect_core.intake.ledger.books import flows_of
from codetect_core.results.analysis import Analysis
from codetect_core.results.marks import Marks, Pair, marks_of

TITLE_SIZE, LABEL_SIZE, TAG_SIZE, LINE_HEIGHT = 12.5, 11, 12, 16
TEXT_WIDTH = BOX_WIDTH - 28
MAX_TAGS = 12  # with more arrows, those of groups go without a tag unless they are marked
MIXED = "#E9EDF1"  # the colour of a group of several labels


@dataclass
class Box:
    """A node, or a group of them."""

    nodes: tuple[int, ...]
    name: str  # of a single node
    group: str  # the key that opens a group
    title: str
    label: str
    colour: str
    shape: str
    marked: bool
    at: Point = (0, 0)
    lines: list[str] = field(init=False)

    def __post_init__(self) -> None:
        title = fitted(self.title, TEXT_WIDTH, TITLE_SIZE, lines=2)
        self.lines = title + fitted(self.label, TEXT_WIDTH, LABEL_SIZE)

    @property
    def size(self) -> Point:
        return BOX_WIDTH, LINE_HEIGHT * len(self.lines) + 8


@dataclass
class Arrow:
    """The edges from one box to another."""

    source: int  # among the scene's boxes
    target: int
    edges: list[Pair]
    text: str  # how many, and how much
    tag: str  # what is written on it
    motifs: list[CoverRow]  # rarest first
    colour: str
    marked: bool
    route: list[Point] = field(default_factory=list)

    @property
    def rare(self) -> bool:
        return self.colour == palette.RARE

    @property
    def width(self) -> float:
        return 2.8 if self.marked else 1 if self.colour == palette.NEUTRAL else 1.8

    @property
    def tag_size(self) -> Point:
        return (text_width(self.tag, TAG_SIZE) + 10, 18) if self.tag else (0, 0)

    @property
    def tag_at(self) -> Point:
        (left, y), (right, _) = self.route[1:3]
        return (left + right) / 2, y


@dataclass
class Scene:
    boxes: list[Box]
    arrows: list[Arrow]
    cover: list[CoverRow]
    headings: list[tuple[str, Point]]
    width: float
    height: float

    @property
    def is_gathered(self) -> bool:
        return any(box.group for box in self.boxes)

    @property
    def has_twins(self) -> bool:
        """Whether a node has a box of its own on both sides."""
        single = [box.nodes for box in self.boxes if not box.group]
        return len(set(single)) < len(single)


def build_scene(
    analysis: Analysis,
    graph: int,
    rare_limit: int,
    score: str = "surprise",
    *,
    marks: Marks | None = None,
    opened: Collection[str] = (),
    whole: bool = False,
) -> Scene:
    """A large graph opens on what this score's reason and its rare motifs are about.

    The rest is gathered by label, except for the groups that are `opened`.
    """
    dataset, marks = analysis.dataset, marks or marks_of(analysis, graph, score)
    cover = cover_rows(analysis, graph, rare_limit)
    edges = _Edges(dataset, graph, cover, marks)
    nodes = dataset.database.nodes_of(graph)
    ordered = edges.by_importance()
    focus, room = edges.in_focus(ordered), OPENING
    if whole:
        focus, room = ordered, WHOLE if len(ordered) <= MOST_ARROWS else DENSE
    ends = gather(nodes["label"].tolist(), ordered, focus, marks.edges, room, opened)

    gathered = list(dict.fromkeys(end for pair in ends.values() for end in pair))
    number = {own: i for i, own in enumerate(gathered)}
    bundles = defaultdict(list)
    for edge, (source, target) in ends.items():
        bundles[number[source], number[target], edge in marks.edges].append(edge)
    arrows = []
    for (start, end, _), bundle in bundles.items():
        is_of_group = bool(gathered[start].key or gathered[end].key)
        arrows.append(edges.arrow(start, end, bundle, is_of_group, len(bundles) > MAX_TAGS))
    on_marked_arrow = {end for edge in marks.edges & set(ends) for end in ends[edge]}
    framed = {own for own in on_marked_arrow if not own.key and own.nodes[0] in marks.nodes}
    boxes = _boxes(dataset, nodes, gathered, framed)
    return _laid_out(dataset, [own.column for own in gathered], boxes, arrows, cover)


def _laid_out(
    dataset: Dataset,
    columns: list[int],
    boxes: list[Box],
    arrows: list[Arrow],
    cover: list[CoverRow],
) -> Scene:
    has_sides = max(columns, default=0) == 1
    links = [Link(arrow.source, arrow.target, arrow.tag_size) for arrow in arrows]
    placed = place(columns, [box.size[1] for box in boxes], links, top=LINE_HEIGHT * has_sides)
    for box, centre in zip(boxes, placed.boxes, strict=True):
        box.at = centre
    for arrow, route in zip(arrows, placed.routes, strict=True):
        arrow.route = route
    headings: list[tuple[str, Point]] = []
    if has_sides:
        sides = ("Credited", "Debited") if dataset.is_ledger else ("From", "To")
        headings = [(side, (boxes[columns.index(x)].at[0], 10)) for x, side in enumerate(sides)]
    return Scene(boxes, arrows, cover, headings, placed.width, placed.height)


def _boxes(
    dataset: Dataset, nodes: pd.DataFrame, gathered: list[Gathered], framed: set[Gathered]
) -> list[Box]:
    colours = palette.label_colours(dataset.database.label_codes[1])
    shapes, words = palette.label_shapes(colours), dataset.words
    names, titles, labels = (nodes[column].tolist() for column in ("name", "title", "label"))
    boxes = []
    for own in gathered:
        first, kinds = own.nodes[0], len({labels[v] for v in own.nodes})
        label = labels[first]
        boxes.append(
            Box(
                nodes=own.nodes,
                name="" if own.key else names[first],
                group=own.key,
                title=words.count(len(own.nodes), "node") if own.key else titles[first],
                label=label if kinds == 1 else f"of {words.count(kinds, 'label')}",
                colour=colours[label] if kinds == 1 else MIXED,
                shape=shapes[label] if kinds == 1 else "",
                marked=own in framed,
            )
        )
    return boxes


class _Edges:
    """What is known of each of a graph's edges."""

    def __init__(self, dataset: Dataset, graph: int, cover: list[CoverRow], marks: Marks) -> None:
        self.dataset, self.cover, self.marks = dataset, cover, marks
        self.count = {(u, v): n for u, v, n in dataset.database.structures([graph])[0][1]}
        self.size = _amounts(dataset, graph) if dataset.is_ledger else self.count
        self.covering: dict[Pair, list[int]] = defaultdict(list)  # places in the cover
        for i, row in enumerate(cover):
            for edge in row.edges:
                self.covering[edge].append(i)

    def _rarest(self, edge: Pair) -> CoverRow:
        return self.cover[self.covering[edge][0]]

    def in_focus(self, ordered: list[Pair]) -> list[Pair]:
        """The edges whose ends deserve a name."""
        marked = [edge for edge in ordered if edge in self.marks.edges]
        rare = [edge for edge in ordered[len(marked) :] if self._rarest(edge).rare]
        if len(marked) > OPENING.named:  # groups tell of so many better than a few names would
            return marked[:1] + rare[:1]
        return marked + rare or ordered

    def by_importance(self) -> list[Pair]:
        def importance(edge: Pair) -> tuple[int, ...]:
            marked = edge == self.marks.lead, edge in self.marks.edges
            return *marked, self._rarest(edge).rare, self.size[edge]

        return sorted(self.count, key=importance, reverse=True)

    def arrow(
        self, source: int, target: int, edges: list[Pair], is_of_group: bool, is_crowded: bool
    ) -> Arrow:
        marked = edges[0] in self.marks.edges
        is_background = is_of_group and is_crowded and not marked
        colours = {self._rarest(edge).colour for edge in edges}
        colour = colours.pop() if len(colours) == 1 and not is_background else palette.NEUTRAL
        places = sorted({i for edge in edges for i in self.covering[edge]})
        text = self._text(edges)
        tag = "" if is_background else "◆ " * (colour == palette.RARE) + text
        motifs = [self.cover[i] for i in places]
        return Arrow(source, target, edges, text, tag, motifs, colour, marked)

    def _text(self, edges: list[Pair]) -> str:
        count = sum(self.count[edge] for edge in edges)
        counted = self.dataset.words.count(count, "edge")
        if not self.dataset.is_ledger:
            return counted
        total = self.dataset.currency.of_units(
            sum(self.size[edge] for edge in edges), self.dataset.decimals
        )
        return total if count == 1 else f"{counted}, total {total}"


def _amounts(dataset: Dataset, graph: int) -> dict[Pair, int]:
    database = dataset.database
    own = database.node[database.node_start[graph] : database.node_start[graph + 1]]
    position = {node: i for i, node in enumerate(own.tolist())}
    totals = flows_of(dataset, graph).groupby(["source", "target"])["amount"].sum()
    return {(position[u], position[v]): int(total) for (u, v), total in totals.items()}
