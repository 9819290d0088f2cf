"""One graph, laid out and coloured by its cover, ready for any kind of drawing."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from textwrap import wrap

from codetect_app.pictures import palette
from codetect_app.pictures.layout import Cell, flow_layout, network_layout
from codetect_core.base.money import format_amount
from codetect_core.graphs.canonical import Edge, connected_parts
from codetect_core.graphs.dataset import Dataset
from codetect_core.intake.ledger.books import flows_of
from codetect_core.results.analysis import Analysis, cover_of

MAX_DRAWN = 250
MAX_COLUMNS, MAX_ROWS = 5, 11
Pair = tuple[int, int]


@dataclass
class Node:
    title: str
    label: str
    colour: str
    x: float
    y: float
    marked: bool = False


@dataclass
class CoverRow:
    """All of one motif's pieces in a graph."""

    row: int  # in the analysis's motifs
    rare: bool
    colour: str = palette.RARE
    usage: int = 0
    code_bits: float = 0
    node_bits: float = 0
    repeat_bits: float = 0
    edges: set[Pair] = field(default_factory=set)

    @property
    def bits(self) -> float:
        return self.code_bits + self.node_bits + self.repeat_bits


@dataclass
class Arrow:
    source: int
    target: int
    text: str
    motifs: list[CoverRow]  # rarest first
    bent: bool
    marked: bool = False


@dataclass
class Scene:
    nodes: dict[int, Node]
    arrows: list[Arrow]
    cover: list[CoverRow]
    compact: bool  # dots in a network, not boxes in columns
    hidden_nodes: int


def build_scene(analysis: Analysis, graph: int, rare_limit: int, score: str = "surprise") -> Scene:
    """The marks are those of this score's reason. Without a score there are none."""
    dataset = analysis.dataset
    labels, edges = dataset.database.structures([graph])[0]
    cover = _cover_rows(analysis, graph, rare_limit)
    covering = defaultdict(list)
    for row in cover:
        for pair in row.edges:
            covering[pair].append(row)

    marked_nodes, marked_edges = _marks(analysis, graph, edges, score)
    degree = Counter(v for edge in edges for v in edge[:2])
    degree.update(dict.fromkeys([v for pair in marked_edges for v in pair], len(edges)))
    drawn = sorted(v for v, _ in degree.most_common(MAX_DRAWN))
    slot = {v: i for i, v in enumerate(drawn)}
    edges = [edge for edge in edges if edge[0] in slot and edge[1] in slot]
    cells, compact = _arrange(len(drawn), [(slot[u], slot[v]) for u, v, _ in edges])
    width, height = (84, 58) if compact else (330, 72)
    colours = palette.label_colours(dataset.database.label_codes[1])
    titles = dataset.database.nodes_of(graph)["title"].tolist()
    nodes = {
        v: Node(titles[v], labels[v], colours[labels[v]], x * width, y * height, v in marked_nodes)
        for v, (x, y) in zip(drawn, cells, strict=True)
    }
    amounts = _amounts(dataset, graph)
    arrows = []
    for u, v, count in edges:
        text = "  ".join(filter(None, [amounts.get((u, v)), f"×{count:,}" * (count > 1)]))
        skips = not compact and nodes[v].x - nodes[u].x != width
        bent = skips or (v, u) in covering
        arrows.append(Arrow(u, v, text, covering[u, v], bent, (u, v) in marked_edges))
    return Scene(nodes, arrows, cover, compact, len(labels) - len(drawn))


def _marks(
    analysis: Analysis, graph: int, edges: list[Edge], score: str
) -> tuple[set[int], set[Pair]]:
    """What the reason is about: an edge, perhaps with one of its ends, or a whole component."""
    if not score:
        return set(), set()
    if score == "priority" and analysis.priorities:
        verdict = analysis.priorities.verdicts.iloc[graph]
        if verdict["reason"]:  # or else surprise gives the reason
            names = analysis.dataset.database.nodes_of(graph)["name"]
            return set(names.index[names == verdict["wrong_account"]]), set()
    pattern = analysis.patterns.iloc[analysis.pattern_of_graph[graph]]
    source, target, node = (int(pattern[f"marked_{end}"]) for end in ("source", "target", "node"))
    if source >= 0:
        return {node} if node >= 0 else {source, target}, {(source, target)}
    pairs = [(u, v) for u, v, _ in edges]
    part = next((own for own in connected_parts(range(pattern["nodes"]), pairs) if node in own), [])
    return set(), {pair for pair in pairs if pair[0] in part}


def _arrange(n: int, pairs: list[Pair]) -> tuple[list[Cell], bool]:
    if n <= 2 * MAX_ROWS:
        cells = flow_layout(n, pairs)
        if all(x < MAX_COLUMNS and y < MAX_ROWS for x, y in cells):
            return cells, False
    return network_layout(n, pairs), True


def _cover_rows(analysis: Analysis, graph: int, rare_limit: int) -> list[CoverRow]:
    graphs = analysis.motifs["graphs"].to_numpy()
    rows: dict[int, CoverRow] = {}
    for piece in cover_of(analysis.dataset.database, graph, analysis.model):
        i = analysis.motif_rows[piece.motif]
        row = rows.setdefault(i, CoverRow(i, bool(graphs[i] <= rare_limit)))
        row.usage += piece.times
        row.code_bits += piece.code_bits
        row.node_bits += piece.node_bits
        row.repeat_bits += piece.repeat_bits
        row.edges.update((piece.nodes[u], piece.nodes[v]) for u, v in piece.motif.edges)
    # A motif keeps its colour from graph to graph, unless a commoner one here has it too.
    free: list[str] = []
    for i in sorted(i for i in rows if not rows[i].rare):
        free = free or palette.MOTIF_COLOURS.copy()
        own = palette.MOTIF_COLOURS[i % len(palette.MOTIF_COLOURS)]
        rows[i].colour = free.pop(free.index(own) if own in free else -1)
    return sorted(rows.values(), key=lambda row: (graphs[row.row], -row.row))


def _amounts(dataset: Dataset, graph: int) -> dict[Pair, str]:
    if not dataset.is_ledger:
        return {}
    database = dataset.database
    own = database.node[database.node_start[graph] : database.node_start[graph + 1]]
    place = {node: i for i, node in enumerate(own.tolist())}
    totals = flows_of(dataset, graph).groupby(["source", "target"])["amount"].sum()
    return {
        (place[u], place[v]): format_amount(int(total), dataset.decimals)
        for (u, v), total in totals.items()
    }


def short_lines(text: str, width: int, lines: int) -> list[str]:
    return wrap(text, width, max_lines=lines, placeholder="…") or [""]
