"""Analyses on disk. docs/storage.md describes the formats."""
