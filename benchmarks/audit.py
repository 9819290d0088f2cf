"""`codetect audit` on worded ledgers, beside the baseline: `python -m benchmarks.audit`."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from benchmarks.large_ledgers import beside_baseline
from benchmarks.ledgers import PAPER_SIZE, worded_file

SIZES = [PAPER_SIZE, PAPER_SIZE, PAPER_SIZE, 10 * PAPER_SIZE]
CROWDS = ["", "wording", "amount", ""]


def main() -> None:
    # In another process: a child's peak memory counts that of its parent.
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        files = list(pool.map(worded_file, SIZES, CROWDS))
    for file, repeats in zip(files, (5, 1, 1, 1), strict=True):
        beside_baseline("audit", file, repeats)


if __name__ == "__main__":
    main()
