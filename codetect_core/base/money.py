"""Money as text."""

from decimal import Decimal


def format_amount(minor_units: int, decimals: int) -> str:
    """With two decimals, or more where they are not zeros."""
    whole, point, fraction = f"{Decimal(minor_units).scaleb(-decimals):,f}".partition(".")
    return whole + point + fraction[:2] + fraction[2:].rstrip("0")
