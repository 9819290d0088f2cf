"""Patterns over several entries, each of which may look ordinary. Each is raised as one case."""
