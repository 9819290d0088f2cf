"""The data model: a dataset, its graphs as flat arrays, and the record of its intake."""
