"""A graph in one line."""

from typing import Any

import pandas as pd


def caption_of(row: Any) -> str:
    parts = [
        "" if pd.isna(row["date"]) else f"{row['date']:%Y-%m-%d}",
        "" if pd.isna(row["amount"]) else f"{row['amount']:,.2f}",
        row["description"][:140],
    ]
    return " · ".join(part for part in parts if part and part != row["id"])
