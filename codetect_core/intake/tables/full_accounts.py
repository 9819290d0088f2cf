"""An account that takes two columns to tell, or that another column tells in full."""

import pandas as pd

from codetect_core.intake.tables.contents import ALL_BUT_SLIPS, FEW, determines, holds_words
from codetect_core.intake.tables.names import named
from codetect_core.intake.tables.table import Columns, Table

STEPS_OF_A_PATH = (":", ">", "/", "\\", "|", "→", "›", "»", "-", ".")


def full_account(table: Table, sample: pd.DataFrame, chosen: Columns, free: list[str]) -> list[str]:
    """The columns of the account that is posted to. It is never coarser than the chosen one."""
    account = chosen["account"][0]
    rows = sample[sample[account] != ""]
    subs = named(table, "ledger", "sub_account")
    parents = named(table, "ledger", "parent_account")
    if account in subs:
        parents += [name for name in named(table, "ledger", "account") if name not in subs]
    for name in free:
        if determines(rows[account], rows[name]):
            continue
        if _spells_out(rows[name], rows[account]):
            return [name]
        if name in parents:
            return [name, account]
        if name in subs or _repeats_its_parent(rows[name], rows[account]):
            return [name] if _stands_alone(rows[name], rows[account]) else [account, name]
        if chosen["account_name"] and _parts_names(rows, account, name, chosen["account_name"][0]):
            return sorted([account, name], key=lambda own: -rows[own].str.len().mean())
    return [account]


def _spells_out(paths: pd.Series, accounts: pd.Series) -> bool:
    """As "Revenue > Shop > Sales" does for "Sales", and 4300012 for 430."""

    def holds(path: str, account: str) -> bool:
        if path.isdigit():
            return path.startswith(account)
        above = path.removesuffix(account).rstrip()
        return path == account or (path.endswith(account) and above.endswith(STEPS_OF_A_PATH))

    return sum(map(holds, paths, accounts)) >= ALL_BUT_SLIPS * len(paths)


def _repeats_its_parent(subs: pd.Series, accounts: pd.Series) -> bool:
    """An account without sub-accounts stands in both columns, and others never do."""
    is_same = subs == accounts
    return is_same.mean() > FEW and determines(accounts, is_same) and determines(subs, accounts)


def _stands_alone(subs: pd.Series, accounts: pd.Series) -> bool:
    """A suffix starts again under each account, even where few rows do not show that."""
    is_whole = holds_words(subs) or (subs.str.len() >= accounts.str.len()).all()
    return bool(is_whole and (subs != "").all() and determines(subs, accounts))


def _parts_names(rows: pd.DataFrame, account: str, other: str, name: str) -> bool:
    """Whether an account has several names, which a short code in another column tells apart."""
    is_code = rows[other].str.fullmatch(r"\d{0,6}").all()
    if not is_code or determines(rows[account], rows[name]):
        return False
    both = rows[account] + "-" + rows[other]
    recurs = both.nunique() < (1 - FEW) * len(rows)
    return recurs and determines(both, rows[name]) and determines(rows[name], both)
