"""A scored dataset, its model, and the lists and summaries drawn from it."""
