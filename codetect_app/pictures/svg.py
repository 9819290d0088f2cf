"""Still pictures of graphs and motifs."""

from base64 import b64encode
from collections.abc import Mapping
from itertools import pairwise
from math import cos, hypot, pi, sin

from codetect_app.pictures import figures, palette
from codetect_app.pictures.lanes import Point
from codetect_app.pictures.layout import flow_layout
from codetect_app.pictures.lettering import fitted
from codetect_app.pictures.scene import Arrow, Scene
from codetect_core.mdl.shapes import Motif

DASHES = ' stroke-dasharray="7 4"'
MOTIF_BOX = 108, 30


def data_uri(svg: str) -> str:
    return "data:image/svg+xml;base64," + b64encode(svg.encode()).decode()


def scene_svg(scene: Scene) -> str:
    arrows = sorted(enumerate(scene.arrows), key=lambda own: own[1].marked)  # those go on top
    parts = [_routed(i, arrow) for i, arrow in arrows]
    parts += [f'<g data-arrow="{i}">{figures.tag(arrow)}</g>' for i, arrow in arrows if arrow.tag]
    parts += [f"<g>{figures.box(box)}</g>" for box in scene.boxes]
    parts += [figures.heading(text, at) for text, at in scene.headings]
    return figures.document(parts, (scene.width / 2, scene.height / 2), (scene.width, scene.height))


def _routed(number: int, arrow: Arrow) -> str:
    *points, (x, y) = arrow.route
    path = f"M{points[0][0]:.1f},{points[0][1]:.1f}"
    for (x0, y0), (x1, y1) in pairwise(points):
        middle = (x0 + x1) / 2
        path += f"C{middle:.1f},{y0:.1f} {middle:.1f},{y1:.1f} {x1:.1f},{y1:.1f}"
    line = f'<path d="{path}" fill="none"'
    glow = f'{line} stroke="{palette.RARE}" stroke-width="9" opacity=".25"/>' * arrow.marked
    base, half = points[-1][0], 2.5 + arrow.width
    return (
        f'{glow}{line} class="arrow" data-arrow="{number}" stroke="{arrow.colour}" '
        f'stroke-width="{arrow.width}"{DASHES * arrow.rare}/><path fill="{arrow.colour}" '
        f'd="M{x:.1f},{y:.1f} {base:.1f},{y - half:.1f} {base:.1f},{y + half:.1f}z"/>'
    )


def motif_svg(motif: Motif, colours: Mapping[str, str], rare: bool, named: bool = True) -> str:
    """With names for a gallery; as bare symbols for a table's cell."""
    n = len(motif.labels)
    cells = flow_layout(n, motif.edges)
    if max(x for x, _ in cells) > 2:
        turns = [2 * pi * i / n for i in range(n)]
        cells = [(1 - cos(turn), n / 4 * (1 - sin(turn))) for turn in turns]
    size, (width, height) = (MOTIF_BOX, (138, 38)) if named else ((18, 18), (46, 22))
    half, at = (size[0] / 2, size[1] / 2), [(x * width, y * height) for x, y in cells]
    colour, parts, margin = palette.RARE if rare else palette.NEUTRAL, [], 3
    for u, v in motif.edges:
        bent = (v, u) in motif.edges or abs(cells[u][0] - cells[v][0]) == 2
        margin = max(margin, 24 * bent)
        parts.append(_arrow(at[u], at[v], half, bent, colour, 1.8, rare))
    colours = dict.fromkeys(motif.labels, palette.LABEL_COLOURS["Unlabelled"]) | dict(colours)
    shapes = palette.label_shapes(colours)
    for place, label in zip(at, motif.labels, strict=True):
        if named:
            parts.append(_named_node(place, label, colours[label], shapes[label]))
        else:
            parts.append(figures.symbol(place, shapes[label], colours[label], scale=1.5))
    (left, right), (top, bottom) = ((min(own), max(own)) for own in zip(*at, strict=True))
    whole = right - left + size[0] + 16, bottom - top + size[1] + 2 * margin
    return figures.document(parts, ((left + right) / 2, (top + bottom) / 2), whole)


def _named_node(at: Point, label: str, colour: str, shape: str) -> str:
    (x, y), lines = at, fitted(label, MOTIF_BOX[0] - 16, 11, lines=2)
    parts = [
        figures.rectangle(at, MOTIF_BOX, colour),
        figures.symbol((x - MOTIF_BOX[0] / 2 + 10, y), shape, palette.INK, scale=0.8),
    ]
    for i, line in enumerate(lines):
        parts.append(figures.text((x + 7, y + 12 * i - 6 * len(lines) + 6), line, 11.5))
    return "".join(parts)


def _arrow(
    a: Point, b: Point, half: Point, bent: bool, colour: str, width: float, dashed: bool = False
) -> str:
    """An arrow between the rims of two of a motif's nodes."""
    if a == b:
        top = a[1] - half[1]
        start, via, end = (a[0] - 7, top), (a[0] + 14, top - 14), (a[0] + 7, top - 1)
        curve = f"C{a[0] - 26},{top - 30} {a[0] + 26},{top - 30}"
    else:
        bend = min(0.3, 5 * half[1] / hypot(b[0] - a[0], b[1] - a[1])) * bent
        via = (a[0] + b[0]) / 2 + bend * (b[1] - a[1]), (a[1] + b[1]) / 2 - bend * (b[0] - a[0])
        start, end = _rim(a, via, half, bent), _rim(b, via, half, bent)
        curve = f"Q{via[0]:.1f},{via[1]:.1f}"
    length = hypot(end[0] - via[0], end[1] - via[1]) or 1
    dx, dy = ((end[i] - via[i]) / length * (5 + 2 * width) for i in (0, 1))
    x, y = end[0] - dx, end[1] - dy
    return (
        f'<path d="M{start[0]:.1f},{start[1]:.1f} {curve} {x:.1f},{y:.1f}" fill="none" '
        f'stroke="{colour}" stroke-width="{width}"{DASHES * dashed}/>'
        f'<path d="M{end[0]:.1f},{end[1]:.1f} {x - dy / 2:.1f},{y + dx / 2:.1f} '
        f'{x + dy / 2:.1f},{y - dx / 2:.1f}z" fill="{colour}"/>'
    )


def _rim(centre: Point, towards: Point, half: Point, bent: bool) -> Point:
    dx, dy = towards[0] - centre[0], towards[1] - centre[1]
    if not bent and abs(dx) > half[0] > half[1]:
        # Leave a wide box by its side, so that a steep arrow passes no box above or below.
        return centre[0] + half[0] * dx / abs(dx), centre[1] + half[1] * dy / (abs(dy) + 60)
    scale = 1 / max(abs(dx) / half[0], abs(dy) / half[1], 1e-9)
    return centre[0] + dx * scale, centre[1] + dy * scale
