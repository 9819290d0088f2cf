"""Getting the three Enron files: from a named folder, the cache or, on request, the web."""

import os
from pathlib import Path

from codetect_core.base.errors import InputError
from codetect_core.base.progress import Progress, silent, tracked
from codetect_core.intake.files.sources import Source, load_sources
from codetect_core.storage.store import data_folder

FOLDER_VARIABLE = "CODETECT_ENRON_DIR"
URL = (
    "https://raw.githubusercontent.com/patperry/interaction-proc/"
    "cf8dfd6b5e1d0684bc1e67e012bf8b8a3e2225a4/data/enron/"
)
CHECKSUMS = {
    "employees.tsv": "05794eba0e94f1d8e5bff47d43eb9a26b737e46d4aacadfea5a817e49fda0f90",
    "messages.tsv": "e26606cfb7a9b6c3a3f11bc7e0a23c7ca83a09bb589760b3a1287b9b01efb776",
    "recipients.tsv": "cbc71bc8822365b451fb1d4d1e7ba48de2f4d23cda94008368a425cc8a2023f8",
}


def _folder() -> Path:
    return Path(os.environ.get(FOLDER_VARIABLE) or data_folder() / "enron")


def needs_download() -> bool:
    cached = all((_folder() / name).is_file() for name in CHECKSUMS)
    return not cached and not os.environ.get(FOLDER_VARIABLE)


def fetch(progress: Progress = silent) -> list[Source]:
    if needs_download():
        _download(progress)
    return load_sources(_folder() / name for name in CHECKSUMS)


def _download(progress: Progress) -> None:
    import pooch  # slow to import, and seldom needed

    for name in tracked(list(CHECKSUMS), "Downloading the Enron files", progress, every=1):
        try:
            downloader = pooch.HTTPDownloader(timeout=20)
            pooch.retrieve(URL + name, CHECKSUMS[name], name, _folder(), downloader=downloader)
        except (OSError, ValueError) as error:
            cause = (
                "could not be downloaded" if isinstance(error, OSError) else "failed its checksum"
            )
            raise InputError(
                f"{name} {cause}. Get {', '.join(CHECKSUMS)} from {URL} on another machine. Then "
                f"upload all three on the Data page, or put them in a folder and name it in the "
                f"environment variable {FOLDER_VARIABLE}."
            ) from error
