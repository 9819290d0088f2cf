"""Cover many shapes on every core.

Workers are plain child interpreters that exchange JSON lines. Unlike `multiprocessing`, they need
no guard in the caller's script, are safe beside a server's threads, and die at once on Cancel.
"""

import json
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import astuple
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from codetect_core.base.cores import available_cores
from codetect_core.base.progress import Progress, silent, tracked
from codetect_core.mdl.cover import Cover, Pick, Settings, cover_shape
from codetect_core.mdl.shapes import Motif, Shape

STAGE = "Finding motifs in each shape"
WORK_PER_BATCH = 8_000  # in occurrences: some 30 ms
BATCHES_PER_WORKER = 6  # with less to do, a worker does not repay its start


def cover_shapes(
    shapes: Sequence[Shape],
    settings: Settings,
    progress: Progress = silent,
    n_jobs: int | None = None,
) -> dict[Shape, Cover]:
    batches = _batches(shapes, settings)
    workers = min(n_jobs or available_cores(), len(batches) // BATCHES_PER_WORKER)
    if workers < 2:
        return {
            shape: cover_shape(shape, settings) for shape in tracked(shapes, STAGE, progress, 1)
        }

    queue: SimpleQueue[list[Shape]] = SimpleQueue()
    for batch in batches:
        queue.put(batch)
    covers: dict[Shape, Cover] = {}
    children = []
    with ThreadPoolExecutor(workers) as threads:
        try:
            pending = set()
            for _ in range(workers):
                child = _start_worker()
                children.append(child)
                pending.add(threads.submit(_feed, child, queue, settings, covers))
            while pending:
                done, pending = wait(pending, timeout=0.1, return_when=FIRST_EXCEPTION)
                for future in done:
                    future.result()
                progress(STAGE, len(covers), len(shapes))
        finally:
            for child in children:
                child.kill()
                child.wait()
    return covers


def _batches(shapes: Sequence[Shape], settings: Settings) -> list[list[Shape]]:
    """Largest shapes first, so that no worker is left alone with a slow one at the end."""
    batches: list[list[Shape]] = []
    work = WORK_PER_BATCH
    for shape in sorted(shapes, key=lambda shape: -len(shape.edges)):
        if work >= WORK_PER_BATCH:
            batches.append([])
            work = 0
        batches[-1].append(shape)
        work += min(2 ** min(len(shape.labels), 20), settings.budget) + 8 * len(shape.edges)
    return batches


def _start_worker() -> "subprocess.Popen[str]":
    # -I keeps the working folder, which may hold a client's files, off the import path.
    root = str(Path(__file__).parents[2])
    code = f"import sys; sys.path.append({root!r}); from {__name__} import serve; serve()"
    command = [sys.executable, "-I", "-S", "-c", code]
    # Ctrl-C is for the parent alone, which then ends its workers. A session of their own keeps it
    # from them on POSIX, and a process group of their own on Windows.
    return subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _feed(
    child: "subprocess.Popen[str]",
    queue: "SimpleQueue[list[Shape]]",
    settings: Settings,
    covers: dict[Shape, Cover],
) -> None:
    assert child.stdin and child.stdout
    try:
        with child.stdin, child.stdout, suppress(Empty):
            while True:
                batch = queue.get_nowait()
                print(json.dumps([astuple(settings), batch]), file=child.stdin, flush=True)
                answer = json.loads(child.stdout.readline())
                covers.update(zip(batch, map(_cover_from_json, answer), strict=True))
    except (OSError, json.JSONDecodeError) as error:  # its pipe broke, or its answer broke off
        raise RuntimeError("A worker process stopped. The machine may be out of memory.") from error


def _cover_from_json(cover: Any) -> Cover:
    picks = [
        Pick(Motif(tuple(labels), tuple(map(tuple, links))), tuple(nodes), tuple(edges), times)
        for (labels, links), nodes, edges, times in cover[0]
    ]
    return Cover(tuple(picks), *cover[1:])


def serve() -> None:
    """A worker's whole life: answer each line of shapes with a line of covers."""
    for line in sys.stdin:
        values, batch = json.loads(line)
        settings = Settings(*values)
        shapes = [Shape(tuple(labels), tuple(map(tuple, edges))) for labels, edges in batch]
        print(json.dumps([cover_shape(shape, settings) for shape in shapes]), flush=True)
