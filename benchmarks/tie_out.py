"""What a tie-out adds to `codetect audit`: python -m benchmarks.tie_out [ENTRIES]"""

import resource
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from benchmarks.ledgers import worded_file

REPEATS = 3


def write_trial_balance(ledger: Path, file: Path) -> None:
    """It lacks one entry, so that causes are sought too."""
    lines = pd.read_csv(ledger, dtype={"account": "str"})
    lines = lines[lines["entry_id"] != lines["entry_id"].iloc[len(lines) // 2]]
    net = (lines["debit"].fillna(0) - lines["credit"].fillna(0)).groupby(lines["account"]).sum()
    pd.DataFrame({"opening": 0, "closing": net}).to_csv(file, float_format="%.2f")


def processor_seconds(*arguments: str | Path) -> float:
    command = [sys.executable, "-m", "codetect_app", "audit", *map(str, arguments)]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main(entries: int = 152_105) -> None:
    ledger = worded_file(entries)
    with TemporaryDirectory() as name:
        balances, out = Path(name) / "balances.csv", Path(name) / "tie-out.csv"
        write_trial_balance(ledger, balances)
        ways = [[], ["--trial-balance", str(balances), "--tie-out", str(out)]]
        runs = [[processor_seconds(ledger, *way) for way in ways] for _ in range(REPEATS)]
    plain, tied = map(min, zip(*runs, strict=True))
    print(f"{plain:.2f} s of processor time, and {tied:.2f} s tied out: {tied / plain - 1:+.1%}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
