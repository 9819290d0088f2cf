"""Tables and formats of edges, for databases that are not ledgers."""
