"""A graph in one line."""

from typing import Any

import pandas as pd

from codetect_app.session.state import View


def caption_of(row: Any) -> str:
    parts = [
        "" if pd.isna(row["date"]) else f"{row['date']:%Y-%m-%d}",
        "" if pd.isna(row["amount"]) else f"{row['amount']:,.2f}",
        row["description"][:140],
    ]
    return " · ".join(part for part in parts if part and part != row["id"])


def reason_of(view: View, row: Any) -> str:
    if view.rank_by != "priority":
        return row["reason"]
    case = f", case {row['case']}" if row["case"] else ""
    return f"{row['concern'] or 'Fits no known kind of mistake'}{case}. {row['reason']}"
