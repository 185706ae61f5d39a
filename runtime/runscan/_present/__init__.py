"""Results as people see them: text, pictures, reports and static limit tables."""

import importlib
import os
from importlib.util import find_spec
from pathlib import Path

from runscan_tables._errors import MissingExtraError

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")


def has_matplotlib() -> bool:
    return find_spec("matplotlib") is not None


def require_matplotlib() -> None:
    if not has_matplotlib():
        raise MissingExtraError.of("a picture or a report", "matplotlib", "plot")


def load_plain_matplotlib() -> None:
    """For a command: without the user's settings, which could change a picture or prevent it."""
    require_matplotlib()
    spec, here = find_spec("matplotlib"), Path.cwd()
    os.environ.pop("MPLBACKEND", None)
    # It reads one matplotlibrc, on import, and looks first in the working directory.
    if spec and spec.origin and (own := Path(spec.origin).parent / "mpl-data").is_dir():
        os.chdir(own)
    try:
        importlib.import_module("matplotlib")
    finally:
        os.chdir(here)
