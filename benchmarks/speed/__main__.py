"""Measure speed and memory, on Linux or macOS. The exit status is 1 if a target is missed."""

import argparse
import os
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from ..markdown import table
from . import targets
from .commands import commands
from .reading import reading
from .release import release

_GROUPS = {
    "decisions": ("One warm decision with its localization, n = 100", targets.decisions),
    "start": ("`runscan check`, the whole process", commands),
    "batch": ("`batch`, series of 100", targets.batch),
    "long": ("Beyond the tables, first call", targets.long),
    "reading": ("Reading", reading),
    "tables": ("Tables", targets.tables),
    "release": ("Beside the releases", release),
}


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.speed", description=__doc__)
    parser.add_argument("--only", action="append", choices=_GROUPS, help="repeatable")
    chosen = parser.parse_args().only or _GROUPS
    if "decisions" in chosen and not all(map(find_spec, ("shewhart", "statsmodels"))):
        parser.error('the peers are not installed. Run: pip install ".[bench]"')

    # As in an installation, where the modules are compiled once.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    missed = False
    for title, measure in map(_GROUPS.__getitem__, chosen):
        with tempfile.TemporaryDirectory() as folder:
            figures = list(measure(Path(folder)))
        print(table(title, ("", "measured", "target"), (f.row() for f in figures)), flush=True)
        missed |= any(figure.is_miss() for figure in figures)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
