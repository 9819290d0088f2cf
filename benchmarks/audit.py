"""`codetect audit` on worded ledgers, beside the baseline: `python -m benchmarks.audit`."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from benchmarks.large_ledgers import beside_baseline
from benchmarks.ledgers import PAPER_SIZE, worded_file

RUNS = [  # entries, crowd, repeats
    (PAPER_SIZE, "", 5),
    *((PAPER_SIZE, crowd, 1) for crowd in ("wording", "amount", "accounts", "parties")),
    (10 * PAPER_SIZE, "", 3),
    *((10 * PAPER_SIZE, crowd, 1) for crowd in ("accounts", "parties")),
]


def main() -> None:
    sizes, crowds, repeats = zip(*RUNS, strict=True)
    # In another process: a child's peak memory counts that of its parent.
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        files = list(pool.map(worded_file, sizes, crowds))
    for file, times in zip(files, repeats, strict=True):
        beside_baseline("audit", file, times)


if __name__ == "__main__":
    main()
