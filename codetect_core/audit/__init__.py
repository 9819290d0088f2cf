"""The auditor's work on a ranking: flags, selection, review and workpaper."""
