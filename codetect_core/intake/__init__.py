"""Bytes to a dataset. `reading` drives it."""
