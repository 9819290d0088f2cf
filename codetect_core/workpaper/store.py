"""Saved analyses, one folder each. docs/storage.md describes the format."""

import hashlib
import json
import os
import re
import secrets
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from platformdirs import user_data_dir

from codetect_core.analysis import Analysis
from codetect_core.documents import read_bytes, write_bytes
from codetect_core.errors import InputError
from codetect_core.files.sources import Source
from codetect_core.workpaper import sqlite
from codetect_core.workpaper.results import read_results, write_results

ID = re.compile(r"[a-z0-9][a-z0-9-]{0,39}")


def data_folder() -> Path:
    return Path(os.environ.get("CODETECT_DATA_DIR") or user_data_dir("codetect", appauthor=False))


def new_id() -> str:
    return secrets.token_hex(5)


@dataclass(frozen=True)
class Saved:
    """One analysis on disk. Nothing is held open, so any thread or tab may use it."""

    folder: Path

    @property
    def id(self) -> str:
        return self.folder.name

    @property
    def file(self) -> Path:
        return self.folder / "analysis.sqlite"

    def facts(self) -> dict[str, Any]:
        with sqlite.transaction(self.file) as connection:
            rows = connection.execute("SELECT name, value FROM facts").fetchall()
        try:
            return {name: json.loads(value) for name, value in rows}
        except ValueError as error:
            raise InputError(f"{self.file}: the file is damaged.") from error

    def set_facts(self, **facts: Any) -> None:
        rows = [(name, json.dumps(value)) for name, value in facts.items()]
        with sqlite.transaction(self.file, write=True) as connection:
            connection.executemany("INSERT OR REPLACE INTO facts VALUES (?, ?)", rows)

    def load(self) -> Analysis:
        return read_results(self.folder / self.facts()["run"])

    def sources(self) -> list[Source]:
        sources = []
        for name, checksum in self.facts()["inputs"]:
            data = read_bytes(self.folder / "inputs" / checksum)
            if hashlib.sha256(data).hexdigest() != checksum:
                raise InputError(f"{name}: the saved copy is damaged. Upload the file again.")
            sources.append(Source(name, data))
        return sources

    def replace_run(self, analysis: Analysis, sources: Sequence[Source], **facts: Any) -> None:
        """The old results stay in use until the new ones are whole."""
        inputs = [(name, hashlib.sha256(data).hexdigest()) for name, data, _ in sources]
        with _removed_on_failure(self.folder / f"run-{new_id()}") as run:
            (self.folder / "inputs").mkdir(exist_ok=True)
            for (_, checksum), source in zip(inputs, sources, strict=True):
                write_bytes(self.folder / "inputs" / checksum, source.data)
            write_results(analysis, run)
            size = analysis.dataset.words.count(len(analysis.dataset))
            self.set_facts(run=run.name, inputs=inputs, size=size, analysed=sqlite.now(), **facts)
        for old in self.folder.glob("run-*"):
            if old != run:
                shutil.rmtree(old, ignore_errors=True)

    def delete(self) -> None:
        try:
            shutil.rmtree(self.folder.rename(self.folder.with_name(f".{new_id()}")))
        except OSError as error:
            raise InputError(f"{self.folder}: it cannot be deleted ({error.strerror}).") from error


class Store:
    def __init__(self, root: Path | None = None) -> None:
        self.folder = (root or data_folder()) / "analyses"

    def find(self, analysis_id: str) -> Saved | None:
        folder = self.folder / analysis_id
        return Saved(folder) if ID.fullmatch(analysis_id) and folder.is_dir() else None

    def all(self) -> list[Saved]:
        folders = sorted(self.folder.glob("*"), key=lambda folder: -folder.stat().st_mtime)
        return [saved for folder in folders if (saved := self.find(folder.name))]

    def save(
        self, analysis_id: str, analysis: Analysis, sources: Sequence[Source], **facts: Any
    ) -> Saved:
        """A new analysis, or new results for an old one."""
        if saved := self.find(analysis_id):
            saved.replace_run(analysis, sources, **facts)
        else:
            with self.adding(analysis_id) as draft:
                draft.replace_run(analysis, sources, **facts)
        return Saved(self.folder / analysis_id)

    @contextmanager
    def adding(self, analysis_id: str) -> Iterator[Saved]:
        """An empty analysis to fill. It appears in the store only if the block succeeds."""
        with _removed_on_failure(self.folder / f".{new_id()}") as folder:
            sqlite.create(Saved(folder).file)
            yield Saved(folder)
            folder.rename(self.folder / analysis_id)


@contextmanager
def _removed_on_failure(folder: Path) -> Iterator[Path]:
    try:
        folder.mkdir(mode=0o700, parents=True)  # a client's books are for this user alone
        yield folder
    except BaseException as error:
        shutil.rmtree(folder, ignore_errors=True)
        if isinstance(error, OSError):
            raise InputError(
                f"{folder.parent}: it cannot be written ({error.strerror})."
            ) from error
        raise
