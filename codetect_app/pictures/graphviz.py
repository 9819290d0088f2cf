"""Asking Graphviz where things go. It gets numbers only: no text, so no font plays a part."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from threading import Lock

Point = tuple[float, float]
Attributes = Mapping[str, object]
POINTS_PER_INCH = 72
_ONE_AT_A_TIME = Lock()  # Graphviz keeps global state, and every tab has its own thread


@dataclass(frozen=True)
class Placed:
    centres: list[Point]
    curves: list[list[Point]]  # cubic Béziers end to end: a start, then three points for each


def inches(points: float) -> float:
    return round(points / POINTS_PER_INCH, 4)


def place(
    engine: str,
    sizes: Sequence[Point],
    edges: Sequence[tuple[int, int, Attributes]],
    **settings: object,
) -> Placed:
    """A centre for each box of these sizes, and a curve for each edge. Here y runs downwards."""
    from pygraphviz import AGraph  # pages without a drawing need not load it

    lines = [f"graph {_listed(settings)}", 'node [shape=box label="" fixedsize=true]']
    for i, (width, height) in enumerate(sizes):
        lines.append(f"{i} [width={inches(width)} height={inches(height)}]")
    for i, (source, target, attributes) in enumerate(edges):
        lines.append(f"{source} -> {target} {_listed({'id': i, 'dir': 'none', **attributes})}")
    with _ONE_AT_A_TIME:
        graph = AGraph(string="digraph {" + ";".join(lines) + "}")
        graph.layout(engine)
        centres = [_point(graph.get_node(i).attr["pos"]) for i in range(len(sizes))]
        curves = {int(edge.attr["id"]): edge.attr["pos"] or "" for edge in graph.edges()}
        graph.close()
    return Placed(centres, [list(map(_point, curves[i].split())) for i in range(len(edges))])


def _listed(attributes: Attributes) -> str:
    return "[" + " ".join(f'{name}="{value}"' for name, value in attributes.items()) + "]"


def _point(text: str) -> Point:
    x, y = text.split(",")
    return float(x), -float(y)
