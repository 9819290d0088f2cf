"""Writes and renames that outlast a power cut."""

import os
import sys
import time
from contextlib import suppress
from pathlib import Path

IS_WINDOWS = os.name == "nt"
# Windows refuses a rename while a virus scanner, an indexer or a reader has the file open.
PAUSES = (0.01, 0.03, 0.1, 0.3, 0.6, 1.0)  # seconds before each further try


def sync_file(path: Path) -> None:
    with path.open("rb+") as file:
        _sync(file.fileno())


def sync_folder(folder: Path) -> None:
    """A file's name is kept in its folder. Windows and some shares cannot sync one."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            _sync(descriptor)
        finally:
            os.close(descriptor)


def _sync(descriptor: int) -> None:
    if sys.platform == "darwin":  # where fsync leaves the data in the drive's cache
        import fcntl

        with suppress(OSError):  # not every file system offers it
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
    os.fsync(descriptor)


def rename(source: Path, target: Path) -> None:
    """Within one folder. It replaces a file, but never a folder that holds anything."""
    pauses = list(PAUSES) if IS_WINDOWS else []
    while True:
        try:
            source.replace(target)
            break
        except PermissionError:
            if not pauses:
                raise
            time.sleep(pauses.pop(0))
    sync_folder(target.parent)
