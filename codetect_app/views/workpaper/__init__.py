"""Parts of the Workpaper page."""
