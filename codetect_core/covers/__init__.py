"""Edge-disjoint motif occurrences per shape. Standard library only, so workers start fast."""
