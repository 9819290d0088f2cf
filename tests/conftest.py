import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def unavailable(reason):
    """Skip with a reason, except in CI, where nothing may be skipped."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        unavailable("needs the public data in ../shared/data")
    return folder


@pytest.fixture(autouse=True)
def private_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("CODETECT_DATA_DIR", str(tmp_path / "store"))
    monkeypatch.delenv("CODETECT_ENRON_DIR", raising=False)
