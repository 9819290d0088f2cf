"""Each way of getting CODEtect runs the dashboard with its demos."""

import shutil
import subprocess
import sys

import pytest

from tests.conftest import ROOT

PARTS = "pyproject.toml README.md app.py .streamlit pages codetect_app codetect_core demo_data"


def run(*command, **options):
    subprocess.run(command, check=True, **options)


def demo_opens(tab):
    tab.visit()
    tab.click("Show the ranking")
    tab.open_row()
    assert tab.drawing.locator("canvas").is_visible()


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy(route, tmp_path, start, open_tab):
    source, target, elsewhere = (tmp_path / name for name in ("source", "target", "elsewhere"))
    source.mkdir()
    elsewhere.mkdir()
    for part in PARTS.split():
        (shutil.copytree if (ROOT / part).is_dir() else shutil.copy)(ROOT / part, source / part)
    if route == "wheel":
        run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", cwd=source)
        package = next((source / "dist").glob("codetect-*.whl"))
    else:
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for words in ["init", "-q"], ["add", "."], ["commit", "-qm", "Copy"]:
            run(*git, *words)
        package = f"git+{source.as_uri()}"
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    run(sys.executable, "-m", "pip", "install", "-q", *offline, "--target", target, package)
    shutil.rmtree(source)
    assert not {"app.py", "pages", "demo_data", "tests"} & {path.name for path in target.iterdir()}
    command = [target / "bin" / "codetect", "--no-browser", "--port"]
    demo_opens(open_tab(start(command=command, cwd=elsewhere, PYTHONPATH=target)))


def test_streamlit_run_in_a_checkout(start, open_tab):
    command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true"]
    demo_opens(open_tab(start(command=[*command, "--server.port"])))
