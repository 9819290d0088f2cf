"""Reading and writing users' files so that a failure is explained and destroys nothing."""

import json
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from codetect_core.base.errors import InputError

StrPath = str | os.PathLike[str]


def require(condition: bool, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def check_version(found: Any, supported: int, name: str) -> None:
    if type(found) is not int or not 1 <= found <= supported:
        raise InputError(
            f"{name}: it has format version {found!r}, and this CODEtect reads up to version "
            f"{supported}. Install a newer CODEtect to open it."
        )


@contextmanager
def read_document(data: bytes | str, name: str, kind: str, version: int) -> Iterator[Any]:
    """A versioned JSON document. Whatever its reader then stumbles over is reported as damage."""
    what = kind.removeprefix("codetect-")
    try:
        document = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: this is not a CODEtect {what} file ({error}).") from error
    if not isinstance(document, dict) or document.get("format") != kind:
        raise InputError(f"{name}: this is not a CODEtect {what} file.")
    check_version(document.get("version"), version, name)
    try:
        yield document
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        fault = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(f"{name}: the {what} file is damaged: {fault}") from error


def read_bytes(path: StrPath) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: it cannot be read ({error.strerror}).") from error


@contextmanager
def replacing(path: StrPath) -> Iterator[Path]:
    """Write to the path yielded; it takes the place of `path` only once it is whole on disk."""
    target = Path(path)
    if target.exists() and not target.is_file() and not target.is_dir():
        yield target  # a device or a pipe, such as standard output
        return
    draft = target.with_name(f".{secrets.token_hex(4)}.{target.name}")
    try:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: it cannot be written ({error.strerror or error}).") from error
    finally:
        if draft.exists():
            draft.unlink()


def write_bytes(path: StrPath, data: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(data)
