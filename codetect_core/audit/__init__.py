"""The auditor's work on a ranking: engagement, tie-out, selection, review and workpaper."""
