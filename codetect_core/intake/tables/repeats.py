"""Sheets that repeat the lines of another, as a cash journal does those of the general ledger."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from codetect_core.intake.tables.contents import MOST, holds_dates, holds_numbers, numbers
from codetect_core.intake.tables.names import roles_by_name
from codetect_core.intake.tables.table import Table, as_ids, filled_down

COMPARED = ["entry", "date", "account", "debit_account", "credit_account"]
AMOUNTS = ["debit", "credit", "amount"]


def set_repeats_aside(sheets: Sequence[Table]) -> None:
    """Each line counts once, in the largest sheet that has it."""
    sheets = sorted(sheets, key=lambda sheet: -len(sheet))
    for position, sheet in enumerate(sheets):
        for larger in sheets[:position]:
            if not len(sheet) or not len(larger) or not (pair := _comparable(sheet, larger)):
                continue
            ours, theirs = map(_numbered_copies, pair)
            is_line = (pair[0] != "").all(axis=1).to_numpy() & (pair[0]["amount"] != 0).to_numpy()
            is_repeat = ours.isin(theirs) & is_line
            if is_repeat.sum() >= max(2, MOST * is_line.sum()):
                sheet.notes.append(f"{sheet.name} repeats lines of {larger.name}; they count once.")
                is_all = is_repeat[is_line].all()
                sheet.set_aside(is_repeat | is_all, f"Repeats a line of {larger.name}")


def _comparable(*sheets: Table) -> list[pd.DataFrame]:
    """The two sheets' lines in the same terms. Without a date or an id, like lines may recur."""
    roles = [roles_by_name(sheet, "ledger") for sheet in sheets]
    shared = [role for role in COMPARED if all(own[role] for own in roles)]
    amounts = [[name for role in AMOUNTS for name in own[role][:1]] for own in roles]
    columns = [[own[role][0] for role in shared] for own in roles]
    if not all(amounts) or not {"entry", "date"} & set(shared):
        first, second = (sheet.sample() for sheet in sheets)
        names = [name for name in first if name in second]
        if not any(holds_dates(first[name]) for name in names):
            return []
        amounts = [[name for name in names if holds_numbers(first[name])]] * 2
        columns = [[name for name in names if name not in amounts[0] and first[name].all()]] * 2
    return [
        pd.DataFrame(
            {i: filled_down(as_ids(sheet.cells[name])) for i, name in enumerate(texts)}
            | {"amount": sum(np.abs(numbers(sheet.cells[name])) for name in figures)},
            sheet.cells.index,
        )
        for sheet, texts, figures in zip(sheets, columns, amounts, strict=True)
    ]


def _numbered_copies(lines: pd.DataFrame) -> pd.MultiIndex:
    """A second line that is like the first needs a second in the other sheet too."""
    line = pd.util.hash_pandas_object(lines, index=False)
    return pd.MultiIndex.from_arrays([line, line.groupby(line).cumcount()])
