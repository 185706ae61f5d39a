"""Every error that runscan raises on purpose. They live here because both sides import them."""

#: A request that is estimated to take longer is refused with a TooLargeError.
MAX_SECONDS = 120


class RunscanError(Exception):
    """Base of all runscan errors. The message names the cause and the remedy."""


class ArgumentError(RunscanError, ValueError):
    """An argument is out of range, or does not fit the others."""


class InputError(RunscanError, ValueError):
    """A data file cannot be read, or can be read in more than one way."""


class OutputError(RunscanError):
    """A file cannot be written."""


class TableError(RunscanError):
    """A table file is missing, truncated, damaged, foreign or of a newer format."""


class TableMissError(RunscanError):
    """No table holds the distribution, and computing it was ruled out."""


class TooLargeError(RunscanError, ValueError):
    """The request would need more time, memory or disk than is reasonable."""


class MissingExtraError(RunscanError, ImportError):
    """A feature needs a library that is not installed, or that fails to load."""
