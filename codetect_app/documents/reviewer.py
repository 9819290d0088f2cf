"""The name that changes are recorded under. There is no login, so it is whatever the user says."""

import getpass
from contextlib import suppress

from codetect_core.base.documents import write_bytes
from codetect_core.storage.store import data_folder


def usual_name() -> str:
    with suppress(OSError, ValueError):
        return (data_folder() / "reviewer.txt").read_text(encoding="utf-8")
    with suppress(OSError, KeyError, ImportError):
        return getpass.getuser()
    return "Reviewer"


def remember_name(name: str) -> None:
    write_bytes(data_folder() / "reviewer.txt", name.encode())
