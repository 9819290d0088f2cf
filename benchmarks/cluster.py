"""15 million entries on two workers of 2 GB each: `python -m benchmarks.cluster`."""

import subprocess
import time
from contextlib import suppress

import psutil

from benchmarks.ledgers import FOLDER, ledger_file
from benchmarks.measure import CODETECT

PARTS, ENTRIES_PER_PART = 50, 300_000


def main() -> None:
    parts = [ledger_file(ENTRIES_PER_PART, seed, ending="parquet") for seed in range(PARTS)]
    outs = ["--out", str(FOLDER / "ranking.parquet"), "--out", str(FOLDER / "head.codetect")]
    command = [
        *CODETECT,
        "score",
        *map(str, parts),
        "--workers",
        "2",
        "--memory-limit",
        "2GB",
        *outs,
    ]
    start, peaks = time.perf_counter(), dict[int, int]()
    with subprocess.Popen(command) as run:
        while run.poll() is None:
            with suppress(psutil.Error):
                coordinator = psutil.Process(run.pid)
                for process in coordinator, *coordinator.children(recursive=True):
                    peaks[process.pid] = max(peaks.get(process.pid, 0), process.memory_info().rss)
            time.sleep(0.2)
    if run.returncode:
        raise SystemExit("The run failed.")
    own = peaks.pop(run.pid)
    print(
        f"{time.perf_counter() - start:.0f} s; coordinator {own >> 20:,} MB; "
        f"its {len(peaks)} child processes {sorted(peak >> 20 for peak in peaks.values())} MB"
    )


if __name__ == "__main__":
    main()
