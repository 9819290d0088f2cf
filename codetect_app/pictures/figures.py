"""Pieces of SVG. The still and the interactive drawing are made of the same ones."""

import re
from html import escape

from codetect_app.pictures import palette
from codetect_app.pictures.lanes import Point
from codetect_app.pictures.scene import LABEL_SIZE, LINE_HEIGHT, TAG_SIZE, TITLE_SIZE, Arrow, Box

NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def document(parts: list[str], centre: Point, size: Point) -> str:
    width, height = round(size[0]), round(size[1])
    view = f"{centre[0] - width / 2:.1f} {centre[1] - height / 2:.1f} {width} {height}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{view}" width="{width}" '
        f'height="{height}" font-family="Helvetica, Arial, sans-serif" text-anchor="middle">'
        f"{''.join(parts)}</svg>"
    )


def text(at: Point, words: str, size: float, colour: str = palette.INK, bold: bool = False) -> str:
    return (
        f'<text x="{at[0]:.1f}" y="{at[1] + size / 3:.1f}" font-size="{size}" fill="{colour}" '
        f'font-weight="{600 if bold else 400}">{escape(NOT_XML.sub(" ", words))}</text>'
    )


def rectangle(at: Point, size: Point, colour: str, marked: bool = False) -> str:
    """Its rim lies within its size."""
    rim, rim_colour = (3.5, palette.RARE) if marked else (1, "#0004")
    width, height = size[0] - rim, size[1] - rim
    return (
        f'<rect x="{at[0] - width / 2:.1f}" y="{at[1] - height / 2:.1f}" width="{width:.1f}" '
        f'height="{height:.1f}" rx="6" fill="{colour}" stroke="{rim_colour}" stroke-width="{rim}"/>'
    )


def symbol(at: Point, shape: str, colour: str, scale: float = 1) -> str:
    return (
        f'<path d="{palette.SHAPES[shape]}" fill="{colour}" stroke="#0006" stroke-width=".5" '
        f'transform="translate({at[0]:.1f} {at[1]:.1f}) scale({scale})"/>'
    )


def heading(words: str, at: Point) -> str:
    return text(at, words, TAG_SIZE, palette.NEUTRAL, bold=True)


def tag(arrow: Arrow) -> str:
    paper = "#FBE3D9" if arrow.marked else "#F3F6F9"
    return rectangle(arrow.tag_at, arrow.tag_size, paper) + text(arrow.tag_at, arrow.tag, TAG_SIZE)


def box(own: Box) -> str:
    (x, y), (width, height) = own.at, own.size
    parts = [rectangle(own.at, own.size, own.colour, own.marked)]
    if own.group:  # the edge of a second card, as of a pile
        edge = f"M{x - width / 2 + 5:.1f},{y + height / 2 - 3.5:.1f}h{width - 10}"
        parts.append(f'<path d="{edge}" stroke="#0006"/>')
    if own.shape:
        parts.append(symbol((x - width / 2 + 13, y), own.shape, palette.INK, scale=0.9))
    *titles, label = own.lines
    top = y - LINE_HEIGHT * len(titles) / 2
    for i, title in enumerate(titles):
        parts.append(text((x + 8, top + LINE_HEIGHT * i), title, TITLE_SIZE, bold=True))
    parts.append(text((x + 8, top + LINE_HEIGHT * len(titles)), label, LABEL_SIZE))
    return "".join(parts)
