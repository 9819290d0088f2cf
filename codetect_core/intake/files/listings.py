"""Printed lists, as SAP saves them: framed with bars, or lined up with spaces."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from codetect_core.base.errors import InputError
from codetect_core.intake.files.grid import Grid, columns_of, grid_of

RULE = re.compile(r"[-=_+|\s]*[-=_]{3}[-=_+|\s]*")
GAP = re.compile(r"\S {2,}(?=\S)")
AMOUNT = re.compile(r"(?<![\d.,])\d[\d.,']*[.,]\d\d(?![\d.,])")
HEAD_ROWS, WIDEST = 200, 2000
STRAYS = 0.02  # the share of lines that may run through a gap between two columns
OUTSIDE = "A page title or rule"


def read_listing(name: str, data: bytes) -> Grid | None:
    """None for any other text. `data` is UTF-8."""
    head = data[: 1 << 16].decode(errors="ignore").split("\n")[:HEAD_ROWS]
    head = [line.rstrip() for line in head if line.strip()]
    framed = sum(map(_is_framed, head))
    if framed >= 2 and any(map(RULE.fullmatch, head)):
        return _grid(name, data, *_framed(_lines(data)))
    is_spaced = [len(GAP.findall(line)) >= 2 and not re.search(r"[\t;|]", line) for line in head]
    if sum(is_spaced) > max(2, len(head) / 3) and (header := _spaced_header(head)):
        return _grid(name, data, *_lined_up(_lines(data), header))
    return None


def _lines(data: bytes) -> list[str]:
    return [line.rstrip().lstrip("\f") for line in data.decode().rstrip().split("\n")]


def _grid(name: str, data: bytes, cells: dict[int, list[str]], first: int) -> Grid:
    skipped = []
    for row, line in enumerate(_lines(data)):
        if row not in cells:
            if row > first and AMOUNT.search(line):
                raise InputError(
                    f"{name}, row {row + 1}: it holds an amount, but does not line up with the "
                    f"columns in row {first + 1}. Export the list as a spreadsheet."
                )
            skipped.append((row + 1, OUTSIDE if line else "Empty row"))
    rows = np.array(list(cells), np.int64) + 1
    grid = grid_of(name, columns_of(name, list(cells.values())))
    return replace(grid, rows=rows, skipped=skipped)


def _is_framed(line: str) -> bool:
    line = line.strip()
    return line.count("|") > 3 and line[0] == line[-1] == "|" and not RULE.fullmatch(line)


def _framed(lines: list[str]) -> tuple[dict[int, list[str]], int]:
    rows = [row for row, line in enumerate(lines) if _is_framed(line)]
    bars = [at for at, letter in enumerate(lines[rows[0]]) if letter == "|"] if rows else []
    cells = {}
    for row in rows:
        line = lines[row]
        if line.count("|") == len(bars):  # wide letters can shift the positions
            cells[row] = line.split("|")[1:-1]
        elif all(line[at : at + 1] == "|" for at in bars):  # a text holds a bar of its own
            cells[row] = [line[start + 1 : end] for start, end in pairwise(bars)]
    return cells, min(rows, default=0)


def _spaced_header(head: list[str]) -> str:
    """The line of words with most gaps. Padded CSV has a comma in each gap, and is no list."""
    worded = [line for line in head if not re.search(r"\d\d|,.*,", line) and len(line) < WIDEST]
    worded = [line for line in worded if not RULE.fullmatch(line)]
    best = max(worded, key=lambda line: len(GAP.findall(line)), default="")
    return best.lstrip("\f") if len(GAP.findall(best)) >= 2 else ""


def _lined_up(lines: list[str], header: str) -> tuple[dict[int, list[str]], int]:
    first = lines.index(header) if header in lines else 0
    body = [line[:WIDEST] for line in lines[first:] if line != header and not RULE.fullmatch(line)]
    sample = [line for line in body if AMOUNT.search(line)] or body
    cuts = _cuts(header, sample[:: 1 + len(sample) // 5000])
    cells = {}
    for row, line in enumerate(lines[first:], first):
        runs_through = any(len(line[at - 1 : at + 1].strip()) == 2 for at in cuts[1:])
        if line and not RULE.fullmatch(line) and not runs_through:
            cells[row] = [line[start:end] for start, end in pairwise([*cuts, len(line) + WIDEST])]
    return cells, first


def _cuts(header: str, body: list[str]) -> list[int]:
    """Where each column starts: after a gap in all lines, if it has a heading of its own."""
    inked = np.zeros(max(map(len, [header, *body])))
    for line in body:
        inked[: len(line)] += np.frombuffer(line.encode("utf-32-le"), np.uint32) != ord(" ")
    in_body = inked > STRAYS * len(body)
    in_header = np.array([letter != " " for letter in header.ljust(len(inked))])
    edges = np.flatnonzero(np.diff(in_body | in_header, prepend=False, append=False))
    cuts, last_end, has_values = [0], -1, False
    for start, end in edges.reshape(-1, 2).tolist():
        is_filled = bool(in_body[start:end].any())
        # One space parts the words of a heading, unless values stand under both.
        is_apart = start - last_end > 1 or (has_values and is_filled)
        if last_end >= 0 and in_header[start:end].any() and is_apart:
            # A rare long value, to either side, must stay whole.
            cuts.append(start - int(inked[last_end:start][::-1].argmin()))
            has_values = False
        last_end, has_values = end, has_values or is_filled
    return cuts
