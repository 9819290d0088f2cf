"""Limits on input, far above real use. docs/inputs.md states them."""

NODES_PER_GRAPH = 20_000
MULTIPLICITY = 10**9
