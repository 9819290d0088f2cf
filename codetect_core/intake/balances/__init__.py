"""A trial balance, read beside its ledger. Start at `importing.py`."""
