"""What each measurement of the screen shares: its level, and the form of its result."""

import sys
from collections.abc import Callable
from typing import NamedTuple

import runscan

from ..study.model import Floats

ALPHA = 0.05


class Section(NamedTuple):
    """Markdown, and a line for each target that was missed."""

    text: str
    misses: list[str]


def report(*measures: Callable[[], Section]) -> int:
    """Print each section as it is measured, then the misses. Returns the exit status."""
    misses = []
    for measure in measures:
        section = measure()
        print(section.text, flush=True)
        misses += section.misses
    for miss in misses:
        print(f"Missed: {miss}", file=sys.stderr)
    return int(bool(misses))


def flagged(series: Floats) -> float:
    return float(runscan.batch(series, alpha=ALPHA).signal.mean())
