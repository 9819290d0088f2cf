"""How many disguised ledgers are read with no question: `python -m benchmarks.disguised`."""

import random
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from benchmarks.measure import SHARED
from codetect_core import InputError, read
from codetect_core.base.errors import Question
from codetect_core.intake.files.sources import Source
from codetect_core.intake.reading import read_sources
from tests.disguises import disguised, excerpt, is_read_rightly

FILES = [
    *("ledgers/ca_consult.csv", "ledgers/kr_maker.csv", "worded/fr_trader.csv"),
    *("worded/us_charity.csv", "worded/us_club.csv", "exports/999999999FEC20230430.txt"),
    *("exports/korean_journal.csv", "exports/aicpa_gl_detail.csv", "exports/sap"),
    *("exports/hotel_journal.xlsx", "exports/multivers.xaf", "exports/sie4.se"),
]
SEEDS = range(100, 150)  # the tests use others


def outcomes(file: str, seeds: range = SEEDS) -> Counter[str]:
    dataset = read(SHARED / file)
    found: Counter[str] = Counter()
    for seed in seeds:
        rng = random.Random(f"{file} {seed}")
        lines = excerpt(dataset, rng)
        text, how = disguised(lines, rng)
        try:
            again = read_sources([Source("j.csv", text.encode())])
            outcome = "right" if is_read_rightly(again, lines) else "MISREAD"
            how += str(again)[-900:]
        except InputError as error:
            outcome, how = "asked" if isinstance(error, Question) else "REFUSED", f"{how} {error}"
        found[outcome] += 1
        if outcome != "right":
            print(f"{outcome}: {file}, seed {seed}: {how}")
    return found


def main() -> None:
    with ProcessPoolExecutor() as pool:
        print(sum(pool.map(outcomes, FILES), Counter()))


if __name__ == "__main__":
    main()
