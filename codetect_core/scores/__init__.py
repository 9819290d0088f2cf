"""Scores, reasons and the ranking."""
