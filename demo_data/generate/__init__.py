"""Generates the demo data: one company's books for 2025 and a year of e-mail."""
