"""Tables to journal lines, and lines to flows."""
