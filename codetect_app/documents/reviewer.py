"""The name that changes are recorded under. There is no login, so it is whatever the user says."""

from contextlib import suppress

from codetect_core.base.documents import write_bytes
from codetect_core.storage.store import data_folder

UNNAMED = "Name not given"


def usual_name() -> str:
    """Empty until the user has given one. A login such as "root" names no one."""
    with suppress(OSError, ValueError):
        return (data_folder() / "reviewer.txt").read_text(encoding="utf-8")
    return ""


def remember_name(name: str) -> None:
    write_bytes(data_folder() / "reviewer.txt", name.encode())
