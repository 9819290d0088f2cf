"""Workpapers and reports, for the pages and the command line alike."""
