"""Results as people see them: text, pictures, reports and static limit tables."""

from importlib.util import find_spec

from runscan_tables._errors import MissingExtraError

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")


def require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise MissingExtraError.of("a picture or a report", "matplotlib", "plot")
