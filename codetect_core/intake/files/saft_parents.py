"""The parent accounts of a Portuguese SAF-T, whose balances are the sums of their children's."""

from codetect_core.intake.files.grid import Stated
from codetect_core.intake.files.vouchers import negated
from codetect_core.knowledge.account_names import type_from_name

# `GroupingCategory` of first-level and aggregating accounts, in the general and the cost ledger.
# Elsewhere than under these, `GroupingCode` is a line of a report and not an account.
SUMMING = {"GR", "GA", "AR", "AA"}
MOST_LEVELS = 30  # so that accounts which name each other end the search


def settle_parents(
    stated: Stated, accounts: dict[str, dict[str, str]], posted: set[str]
) -> list[str]:
    """Count each balance once, and type the accounts by their parents' names. Gives notes.

    `accounts` has the fields of each, and `posted` those that have lines.
    """
    summing = {code for code, own in accounts.items() if own.get("GroupingCategory") in SUMMING}
    parent_of = {
        code: own["GroupingCode"]
        for code, own in accounts.items()
        if own.get("GroupingCode") in summing and own["GroupingCode"] != code
    }
    parents = set(parent_of.values())
    only_sums, with_lines = parents - posted, parents & posted
    for balances in stated.opening, stated.closing:
        # The standard allows a parent no lines. One that has some keeps what its children leave.
        taken_off = [
            (parent_of[code], negated(amount))
            for code, amount in balances
            if parent_of.get(code) in with_lines
        ]
        balances[:] = [own for own in balances if own[0] not in only_sums] + taken_off
    for code in parent_of:
        stated.types[code] = stated.types[code] or _inherited_type(code, parent_of, stated.names)
    if not only_sums:
        return []
    return [f"Parent accounts, whose balances are sums and are not counted: {len(only_sums):,}."]


def _inherited_type(code: str, parent_of: dict[str, str], names: dict[str, str]) -> str:
    """A customer's account has the customer's name, and only its parent says what it is."""
    for _ in range(MOST_LEVELS):
        if code not in parent_of:
            break
        code = parent_of[code]
        if kind := type_from_name(names[code]):
            return kind
    return ""
