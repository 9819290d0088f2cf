import os
import subprocess
import sys
from pathlib import Path

import pytest

from codetect_app.commands.cli import main
from tests.conftest import ROOT

needs_full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")


def run(words, **options):
    command = [sys.executable, "-m", "codetect_app", *words]
    return subprocess.run(command, cwd=ROOT, stderr=subprocess.PIPE, text=True, **options)


@needs_full_device
@pytest.mark.parametrize("words", ["score", "evaluate --seeds 1 --corruption reversed", "score -h"])
def test_a_full_disk_is_a_message(words, hostile_ledger):
    with Path("/dev/full").open("wb") as full:
        done = run([*words.split(), hostile_ledger], stdout=full)
    assert done.returncode == 2
    assert done.stderr.splitlines()[-1].startswith("codetect: Standard output cannot be written")
    assert "Traceback" not in done.stderr


@needs_full_device
def test_so_is_a_full_device_given_by_name(hostile_ledger, capsys):
    assert main(["score", hostile_ledger, "--out", "/dev/full"]) == 2
    assert "/dev/full: it cannot be written" in capsys.readouterr().err


def test_a_reader_that_left_ends_the_run_quietly(hostile_ledger):
    reader, writer = os.pipe()
    os.close(reader)
    done = run(["score", hostile_ledger], stdout=writer)
    os.close(writer)
    assert done.returncode == 141
    assert "Error" not in done.stderr


def test_letters_that_the_code_page_lacks_do_not_stop_a_run(hostile_ledger):
    words = ["evaluate", hostile_ledger, "--seeds", "1", "--corruption", "reversed"]
    done = run(words, stdout=subprocess.PIPE, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0
    assert "mean \\xb1 standard deviation" in done.stdout
