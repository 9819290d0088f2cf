"""Scoring on Dask: the steps of one machine, mapped over partitions."""
