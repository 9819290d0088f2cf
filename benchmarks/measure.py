"""Whole processes, from a cold start."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

SHARED = Path(__file__).parents[2] / "shared" / "data"
CODETECT = [sys.executable, "-m", "codetect_app"]


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


def once(*command: str | Path) -> Cost:
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"This failed: {' '.join(map(str, command))}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)


def median(costs: list[Cost]) -> Cost:
    return Cost(*map(statistics.median, zip(*costs, strict=True)))


def score(*arguments: str | Path, repeats: int = 3) -> Cost:
    return median([once(*CODETECT, "score", *arguments) for _ in range(repeats)])


def markdown(rows: list[list[str]]) -> str:
    return "\n".join(
        f"| {' | '.join(row)} |" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    )


def rewrite_section(name: str, text: str) -> None:
    """Between the comments that mark it in docs/evaluation.md."""
    page = Path(__file__).parents[1] / "docs" / "evaluation.md"
    start, end = f"<!-- Generated: {name} -->", "<!-- End of generated. -->"
    before, _, rest = page.read_text(encoding="utf-8").partition(start)
    page.write_text(
        f"{before}{start}\n\n{text.strip()}\n\n{rest[rest.index(end) :]}", encoding="utf-8"
    )
