"""The built-in demos."""

import hashlib
from dataclasses import dataclass
from typing import Any

from codetect_app.assets.paths import DEMO_DATA
from codetect_app.demos import enron_files
from codetect_core.base.progress import Progress, silent
from codetect_core.intake.files.sources import Source, load_sources


@dataclass(frozen=True)
class Demo:
    name: str
    about: str
    stem: str
    is_generated: bool = True  # and so has planted matters

    def sources(self, progress: Progress) -> list[Source]:
        if self.stem == "enron":
            return enron_files.fetch(progress)
        return load_sources([DEMO_DATA / f"{self.stem}.csv.gz"])

    def is_outdated(self, facts: dict[str, Any]) -> bool:
        """Whether a saved analysis has another release's data, which today's answers do not fit."""
        if not self.is_generated:
            return False
        (source,) = self.sources(silent)
        checksums = [checksum for _, checksum in facts["inputs"]]
        return hashlib.sha256(source.data).hexdigest() not in checksums

    def events(self) -> Source:
        return load_sources([DEMO_DATA / f"{self.stem}_events.csv"])[0]


DEMOS = {
    "demo-books": Demo(
        "A company's books (generated)",
        "A year of sales, purchases, payroll and month-end close, with planted mistakes.",
        "books",
    ),
    "demo-email": Demo(
        "Office e-mail (generated)",
        "A year of messages between departments, ranked by day, with a few planted episodes.",
        "email",
    ),
    "demo-enron": Demo(
        "Enron's e-mail (real)",
        "Who wrote to whom among 156 employees, day by day. Prepared by "
        "Zhou and others (2007) and Perry and Wolfe (2011).",
        "enron",
        is_generated=False,
    ),
}
