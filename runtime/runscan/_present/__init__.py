"""Results as people see them: text, pictures, reports and static limit tables."""

import os
from importlib.util import find_spec
from pathlib import Path

from runscan_tables._errors import MissingExtraError
from runscan_tables._libraries import require

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")


def can_picture() -> tuple[bool, list[str]]:
    """Whether a report can have matplotlib's pictures; and a warning, if it is there but fails."""
    if find_spec("matplotlib") is None:
        return False, []
    try:
        load_plain_matplotlib()
    except MissingExtraError as error:
        return False, [f"The report has plainer pictures, since {error}"]
    return True, []


def require_matplotlib() -> None:
    # With the modules that load its compiled parts, and those of the libraries that it needs.
    _require("matplotlib", "matplotlib.figure", "matplotlib.backends.backend_agg")


def load_plain_matplotlib() -> None:
    """For a command: without the user's settings, which could change a picture or prevent it."""
    spec, here = find_spec("matplotlib"), Path.cwd()
    os.environ.pop("MPLBACKEND", None)
    # It reads one matplotlibrc, on import, and looks first in the working directory.
    if spec and spec.origin and (own := Path(spec.origin).parent / "mpl-data").is_dir():
        os.chdir(own)
    try:
        _require("matplotlib")
    finally:
        os.chdir(here)
    require_matplotlib()


def _require(*modules: str) -> None:
    require(*modules, feature="a picture", extra="plot")
