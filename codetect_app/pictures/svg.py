"""Still pictures of graphs and motifs."""

import re
from base64 import b64encode
from collections.abc import Mapping
from html import escape
from math import cos, hypot, pi, sin

from codetect_app.pictures import palette
from codetect_app.pictures.layout import flow_layout
from codetect_app.pictures.scene import Scene, short_lines
from codetect_core.mdl.shapes import Motif

Point = tuple[float, float]
DASHES = ' stroke-dasharray="7 4"'
NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def data_uri(svg: str) -> str:
    return "data:image/svg+xml;base64," + b64encode(svg.encode()).decode()


def scene_svg(scene: Scene) -> str:
    half = (7, 7) if scene.compact else (88, 27)
    at = {v: (node.x * (1 if scene.compact else 0.85), node.y) for v, node in scene.nodes.items()}
    parts, labels = [], []
    for arrow in scene.arrows:
        motif = arrow.motifs[0]
        ends = at[arrow.source], at[arrow.target]
        line = 1.2 if scene.compact else 2.2
        if arrow.marked:
            parts.append(
                f'<g opacity=".25">{_arrow(*ends, half, arrow.bent, palette.RARE, 12)[0]}</g>'
            )
        path, (x, y) = _arrow(*ends, half, arrow.bent, motif.colour, line, motif.rare)
        parts.append(path)
        text = ("◆ " * motif.rare + arrow.text).strip()
        if text and not scene.compact:
            labels += [_box((x, y), (3.4 * len(text) + 4, 9), "#F3F6F9"), _text((x, y), text, 12)]
    for v, node in scene.nodes.items():
        x, y = at[v]
        parts.append(_box((x, y), half, node.colour, node.marked))
        if scene.compact:
            parts.append(_text((x, y + 17), short_lines(node.title, 14, 1)[0], 11, palette.NEUTRAL))
            continue
        lines = short_lines(node.title, 26, 2)
        for i, text in enumerate(lines):
            parts.append(_text((x, y + 15 * i - 7.5 * len(lines)), text, 13, bold=True))
        parts.append(_text((x, y + 7.5 * len(lines)), short_lines(node.label, 28, 1)[0], 12))
    loops = any(arrow.bent for arrow in scene.arrows) and not scene.compact
    margin = (45, 28) if scene.compact else (half[0] + 6, half[1] + (50 if loops else 6))
    return _document([*parts, *labels], list(at.values()) or [(0, 0)], margin)


def motif_svg(motif: Motif, colours: Mapping[str, str], rare: bool, named: bool = True) -> str:
    """With names for a gallery; as bare dots for a table's cell."""
    n = len(motif.labels)
    cells = flow_layout(n, motif.edges)
    if max(x for x, _ in cells) > 2:
        turns = [2 * pi * i / n for i in range(n)]
        cells = [(1 - cos(turn), n / 4 * (1 - sin(turn))) for turn in turns]
    half, (width, height) = ((46, 15), (126, 38)) if named else ((8, 8), (46, 22))
    at = [(x * width, y * height) for x, y in cells]
    colour, parts, margin = palette.RARE if rare else palette.NEUTRAL, [], 3
    for u, v in motif.edges:
        bent = (v, u) in motif.edges or abs(cells[u][0] - cells[v][0]) == 2
        margin = max(margin, 24 * bent)
        parts.append(_arrow(at[u], at[v], half, bent, colour, 1.8, rare)[0])
    for (x, y), label in zip(at, motif.labels, strict=True):
        parts.append(_box((x, y), half, colours.get(label, palette.LABEL_COLOURS["Unlabelled"])))
        lines = short_lines(label, 14, 2) if named else []
        parts += [_text((x, y + 12 * i - 6 * len(lines) + 6), s, 12) for i, s in enumerate(lines)]
    return _document(parts, at, (half[0] + 8, half[1] + margin))


def _document(parts: list[str], points: list[Point], margin: Point) -> str:
    xs, ys = zip(*points, strict=True)
    width, height = max(xs) - min(xs) + 2 * margin[0], max(ys) - min(ys) + 2 * margin[1]
    box = f"{min(xs) - margin[0]:.0f} {min(ys) - margin[1]:.0f} {width:.0f} {height:.0f}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" width="{width:.0f}" '
        f'height="{height:.0f}" font-family="Helvetica, Arial, sans-serif" text-anchor="middle">'
        f"{''.join(parts)}</svg>"
    )


def _text(at: Point, text: str, size: int, colour: str = palette.INK, bold: bool = False) -> str:
    return (
        f'<text x="{at[0]:.1f}" y="{at[1] + size / 3:.1f}" font-size="{size}" fill="{colour}" '
        f'font-weight="{600 if bold else 400}">{escape(NOT_XML.sub(" ", text))}</text>'
    )


def _box(at: Point, half: Point, colour: str, marked: bool = False) -> str:
    stroke = f'stroke="{palette.RARE}" stroke-width="5"' if marked else 'stroke="#0003"'
    return (
        f'<rect x="{at[0] - half[0]:.1f}" y="{at[1] - half[1]:.1f}" width="{2 * half[0]:.1f}" '
        f'height="{2 * half[1]}" rx="7" fill="{colour}" {stroke}/>'
    )


def _arrow(
    a: Point, b: Point, half: Point, bent: bool, colour: str, width: float, dashed: bool = False
) -> tuple[str, Point]:
    """An arrow between the rims of two boxes, and the point for its text."""
    if a == b:
        top = a[1] - half[1]
        start, via, end = (a[0] - 7, top), (a[0] + 14, top - 14), (a[0] + 7, top - 1)
        curve, middle = f"C{a[0] - 26},{top - 30} {a[0] + 26},{top - 30}", (a[0], top - 34)
    else:
        bend = min(0.3, 5 * half[1] / hypot(b[0] - a[0], b[1] - a[1])) * bent
        via = (a[0] + b[0]) / 2 + bend * (b[1] - a[1]), (a[1] + b[1]) / 2 - bend * (b[0] - a[0])
        start, end = _rim(a, via, half, bent), _rim(b, via, half, bent)
        curve = f"Q{via[0]:.1f},{via[1]:.1f}"
        middle = (start[0] + 2 * via[0] + end[0]) / 4, (start[1] + 2 * via[1] + end[1]) / 4
    length = hypot(end[0] - via[0], end[1] - via[1]) or 1
    dx, dy = ((end[i] - via[i]) / length * (5 + 2 * min(width, 2.2)) for i in (0, 1))
    x, y = end[0] - dx, end[1] - dy
    return (
        f'<path d="M{start[0]:.1f},{start[1]:.1f} {curve} {x:.1f},{y:.1f}" fill="none" '
        f'stroke="{colour}" stroke-width="{width}"{DASHES * dashed}/>'
        f'<path d="M{end[0]:.1f},{end[1]:.1f} {x - dy / 2:.1f},{y + dx / 2:.1f} '
        f'{x + dy / 2:.1f},{y - dx / 2:.1f}z" fill="{colour}"/>'
    ), middle


def _rim(centre: Point, towards: Point, half: Point, bent: bool) -> Point:
    dx, dy = towards[0] - centre[0], towards[1] - centre[1]
    if not bent and abs(dx) > half[0] > half[1]:
        # Leave a wide box by its side, so that a steep arrow passes no box above or below.
        return centre[0] + half[0] * dx / abs(dx), centre[1] + half[1] * dy / (abs(dy) + 60)
    scale = 1 / max(abs(dx) / half[0], abs(dy) / half[1], 1e-9)
    return centre[0] + dx * scale, centre[1] + dy * scale
