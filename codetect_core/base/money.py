"""Money as text."""

import re
from decimal import Decimal


def format_amount(minor_units: int, decimals: int) -> str:
    """With two decimals, or more where they are not zeros."""
    return re.sub(r"(\.\d\d\d*?)0*$", r"\1", f"{Decimal(minor_units).scaleb(-decimals):,f}")
