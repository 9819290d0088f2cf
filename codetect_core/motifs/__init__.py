"""The motif table: its encoding and its search."""
