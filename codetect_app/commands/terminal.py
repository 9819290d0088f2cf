"""What the commands share: options and talk on standard error."""

import re
import sys
import time
from argparse import Namespace
from dataclasses import fields

from codetect_core.completeness import summarise
from codetect_core.covers.cover import Settings
from codetect_core.dataset import Dataset
from codetect_core.documents import read_bytes
from codetect_core.errors import InputError
from codetect_core.model import Model


def tell(text: str) -> None:
    """A file's control characters must not reach the terminal."""
    print(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text), file=sys.stderr)


class TerminalProgress:
    """A line per stage, and another each second while it lasts."""

    def __init__(self) -> None:
        self.stage, self.time = "", 0.0

    def __call__(self, stage: str, done: int, total: int) -> None:
        if stage != self.stage or time.monotonic() > self.time + 1:
            self.stage, self.time = stage, time.monotonic()
            tell(f"{stage}: {done:,} of {total:,}" if total and done else stage)


def tell_summary(dataset: Dataset) -> None:
    for name, value in summarise(dataset).items():
        tell(f"  {name + ':':<20} {value}")
    for note in dataset.intake.notes:
        tell(f"  Note: {note}")


def settings_or_model(arguments: Namespace) -> Settings | Model:
    given = {field.name: getattr(arguments, field.name) for field in fields(Settings)}
    given = {name: value for name, value in given.items() if value is not None}
    if not arguments.model:
        return Settings(**given)
    if given:
        raise InputError("A saved model brings its own search settings. Leave those options out.")
    return Model.from_json(read_bytes(arguments.model), arguments.model)
