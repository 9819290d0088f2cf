"""Parts of the Graph page."""
