"""Building the portable folder: a zip that runs on 64-bit Windows with nothing installed."""


class BuildError(Exception):
    """The zip cannot be built. The message names the cause and the remedy."""
