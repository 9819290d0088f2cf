"""The review log. It is only ever added to, so no tab and no later run can overwrite a note."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any, NamedTuple

import pandas as pd

# Each kind of change, as a workpaper names it.
KINDS = {
    "status": "Status",
    "group": "Concluded in a group with",
    "note": "Note",
    "finding": "Details of a finding",
    "pick": "Picked by hand",
    "rule": "Head of the ranking",
    "criterion": "Criterion",
    "dropped": "Criterion removed",
    "engagement": "Engagement",
    "conclusion": "Overall conclusion",
    "sign-off": "Sign-off",
    "changed": "Analysis changed",
    "renamed": "Entries with new ids",
}


class Change(NamedTuple):
    """An empty status reopens an entry, and an empty pick (its rationale) takes it back."""

    entry: str
    kind: str
    value: str
    replaces: int = 0  # the number of a note that this one rewords


LOG_COLUMNS = {
    "number": "int64",
    **dict.fromkeys(["entry", "kind", "value"], "str"),
    "replaces": "int64",
    **dict.fromkeys(["reviewer", "time"], "str"),
}


def log_frame(rows: Iterable[Iterable[object]] = ()) -> pd.DataFrame:
    return pd.DataFrame(list(rows), columns=list(LOG_COLUMNS)).astype(LOG_COLUMNS)


def as_json(value: Any) -> str:
    """Of a dict or a dataclass. Dates are written the ISO way."""
    fields = value if isinstance(value, dict) else asdict(value)
    return json.dumps(fields, ensure_ascii=False, default=str)


def merged(log: pd.DataFrame, kind: str) -> dict[str, Any]:
    """Such changes hold only the fields that changed, so two tabs do not undo each other."""
    fields: dict[str, Any] = {}
    for value in log["value"][log["kind"] == kind]:
        fields |= json.loads(value)
    return fields


def current_ids(log: pd.DataFrame) -> pd.Series:
    """The id that each change's entry has today."""
    ids = log["entry"]
    for renamed in log[log["kind"] == "renamed"].itertuples():
        new = ids.map(dict[str, str](json.loads(renamed.value))).astype("str")
        ids = ids.mask((log["number"] < renamed.number) & new.notna(), new)
    return ids


def readable_time(time: str) -> str:
    return f"{time[:16].replace('T', ' ')} UTC"


def as_times(times: pd.Series) -> pd.Series:
    return pd.to_datetime(times, utc=True, errors="coerce").dt.tz_localize(None)
