"""The demos and their files."""
