"""Stored analyses, reviews and exports."""
