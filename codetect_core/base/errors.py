"""The exceptions that callers are expected to handle."""


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the row and the cause."""


class Cancelled(Exception):
    """Raise this from a progress callback to stop a run."""


class AmbiguousDates(InputError):
    """The user must say whether the day or the month comes first."""


class NoRows(InputError):
    """A table with a header and nothing below it."""
