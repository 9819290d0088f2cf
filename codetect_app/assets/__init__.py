"""Styles, scripts, templates and logos, and where to find them."""
