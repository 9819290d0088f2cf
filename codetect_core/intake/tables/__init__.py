"""Grids to tables whose columns have roles."""
