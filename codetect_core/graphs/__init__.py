"""Graph databases, held as flat arrays."""
