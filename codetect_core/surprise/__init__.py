"""Surprise: how unexpected a graph is among the others, and the reason in words."""
