"""Parts of the Ranking page."""
