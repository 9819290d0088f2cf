"""The one guard on where outputs go. It compares files, not the spellings of their paths."""

import errno
import os
import secrets
import stat
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from codetect_core.base.documents import StrPath, followed, is_stream, writing
from codetect_core.base.errors import InputError
from codetect_core.storage.store import Saved, Store

PARTS = "part-*.parquet"  # of a ranking that is a folder
Checksums = Collection[tuple[int, str]]  # the size and SHA-256 of each file


def guard(
    outs: Sequence[StrPath], inputs: Iterable[Path], used: Checksums = (), folders: bool = False
) -> None:
    """Refuse an output that cannot be written, or that would take the place of evidence.

    `inputs` are the files that are read now, and `used` those that were read earlier.
    With `folders`, an output may be a folder of Parquet parts.
    """
    read = identities(inputs)
    claimed: dict[Hashable, StrPath] = {}
    with ExitStack() as placeholders:
        for out in outs:
            with writing(out):
                if is_stream(out):
                    continue
                target = followed(out)
                _check_outside_store(out, target)
                if target.is_dir():
                    _check_folder(out, target, read, used, folders)
                elif target.exists():
                    _check_file(out, read, used)
                else:
                    # Only the file system knows which names it allows, and which it takes for one.
                    _check_has_folder(out, target)
                    target.touch(exist_ok=False)
                    placeholders.callback(target.unlink)
                if (own := identity(target)) in claimed:
                    raise InputError(
                        f"{out}: the output {claimed[own]} is the same file, so one would replace "
                        "the other. Give each its own name."
                    )
                claimed[own] = out


def identity(file: StrPath) -> Hashable:
    """Equal for all the names of one file."""
    status = Path(file).stat()
    if status.st_ino:
        return status.st_dev, status.st_ino
    return os.path.normcase(followed(file))  # some network drives do not number their files


def identities(files: Iterable[StrPath]) -> set[Hashable]:
    """Of those that are there."""
    found = set()
    for file in files:
        with suppress(OSError):
            found.add(identity(file))
    return found


def check_store() -> None:
    """That an analysis can be saved."""
    folder = followed(Store().folder)
    with writing(folder):
        _check_takes_files(next(own for own in [folder, *folder.parents] if own.exists()))


def _check_has_folder(out: StrPath, target: Path) -> None:
    if not target.parent.is_dir():
        raise InputError(f"{out}: it cannot be written (there is no such folder).")
    if target.is_symlink():  # still a link after all were followed
        raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))


def _check_outside_store(out: StrPath, target: Path) -> None:
    """The store in use, or an analysis of any other."""
    in_use = identities([Store().folder]) & identities([target, *target.parents])
    if in_use or any(Saved(folder).file.is_file() for folder in target.parents):
        raise InputError(f"{out}: this is among the saved analyses. Choose another folder.")


def _check_folder(
    out: StrPath, folder: Path, read: set[Hashable], used: Checksums, allowed: bool
) -> None:
    if not allowed or Path(out).suffix.lower() not in (".parquet", ""):
        raise InputError(f"{out}: it cannot be written (it is a folder).")
    files = sorted(Path(out).iterdir())
    if read & identities(files):
        raise InputError(f"{out}: it holds an input file, so it will not be overwritten.")
    if not all(file.match(PARTS) for file in files):
        raise InputError(f"{out}: it holds other files than an earlier ranking.")
    for file in files:
        _check_file(file, read, used)
    _check_takes_files(folder)


def _check_file(out: StrPath, read: set[Hashable], used: Checksums) -> None:
    from codetect_core.storage import client_files  # a new file needs none of its libraries

    file = followed(out)
    if identity(file) in read:
        raise InputError(f"{out}: this is an input file, so it will not be overwritten.")
    if client_files.has_checksum(file, {*used, *_saved_inputs()}):
        raise InputError(
            f"{out}: this is an input file of an analysis, so it will not be overwritten."
        )
    if client_files.is_foreign(file):
        raise InputError(
            f"{out}: it holds data that CODEtect did not write, so it will not be overwritten. "
            "Choose another name, or remove the file first."
        )
    if not file.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
        raise InputError(f"{out}: it cannot be written (it is read-only).")
    file.open("rb+").close()  # on Windows, this fails while Excel has it open
    _check_takes_files(file.parent)  # its successor is drafted beside it


def _saved_inputs() -> Iterator[tuple[int, str]]:
    """The store names its copies by their checksums."""
    for copy in Store().folder.glob("*/inputs/*"):
        with suppress(OSError):  # a dashboard may be deleting the analysis
            yield copy.stat().st_size, copy.name


def _check_takes_files(folder: Path) -> None:
    trial = folder / f".{secrets.token_hex(4)}"
    trial.touch(exist_ok=False)
    trial.unlink()
