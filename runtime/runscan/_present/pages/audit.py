"""The foot of a report: what it takes to repeat the analysis."""

import platform
from collections.abc import Iterable, Sequence
from datetime import datetime

import numpy as np

from runscan_tables._version import __version__

from ..._base.quoting import command_line
from .page import element, facts

Fact = tuple[str, str]


def input_facts(name: str, size: int, sha256: str, role: str = "input") -> list[Fact]:
    return [(role, f"{name} ({size:,} bytes)"), ("SHA-256", sha256)]


def audit(inputs: Iterable[Fact], command: Sequence[str], more: Iterable[Fact] = ()) -> list[str]:
    """`command` holds the words after "runscan"."""
    versions = f"Python {platform.python_version()}, NumPy {np.__version__}"
    rows = [
        *inputs,
        ("command", command_line(["runscan", *command])),
        ("program", f"runscan {__version__} ({versions})"),
        *more,
        ("written", datetime.now().astimezone().isoformat(" ", "seconds")),
    ]
    return [element("h2", "To repeat this analysis"), facts(rows)]
