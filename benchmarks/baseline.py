"""What a data scientist would write first: `python benchmarks/baseline.py LEDGER.csv OUT.csv`."""

import sys

import pandas as pd
from sklearn.ensemble import IsolationForest


def main(ledger: str, out: str) -> None:
    lines = pd.read_csv(ledger)
    side = (lines["debit"] > 0).rename("side")
    counts = lines.groupby(["entry_id", "account_type", side]).size()
    features = counts.unstack(["account_type", "side"], fill_value=0)
    values = features.to_numpy()
    scores = -IsolationForest(random_state=0).fit(values).score_samples(values)
    pd.Series(scores, features.index, name="score").sort_values(ascending=False).to_csv(out)


if __name__ == "__main__":
    main(*sys.argv[1:])
