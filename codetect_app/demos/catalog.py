"""The built-in demos."""

from dataclasses import dataclass

from codetect_app.assets.paths import DEMO_DATA
from codetect_app.demos import enron_files
from codetect_core.base.progress import Progress
from codetect_core.intake.files.sources import Source, load_sources


@dataclass(frozen=True)
class Demo:
    name: str
    about: str
    stem: str

    def sources(self, progress: Progress) -> list[Source]:
        if self.stem == "enron":
            return enron_files.fetch(progress)
        return load_sources([DEMO_DATA / f"{self.stem}.csv.gz"])

    def events(self) -> Source:
        return load_sources([DEMO_DATA / f"{self.stem}_events.csv"])[0]


DEMOS = {
    "demo-books": Demo(
        "A company's books (generated)",
        "A year of sales, purchases, payroll and month-end close, with a few planted schemes.",
        "books",
    ),
    "demo-email": Demo(
        "Office e-mail (generated)",
        "A year of messages between departments, one graph per day, with some unusual weeks.",
        "email",
    ),
    "demo-enron": Demo(
        "Enron's e-mail (real)",
        "156 employees by day, as prepared by Zhou and others (2007) and Perry and Wolfe (2011).",
        "enron",
    ),
}
