"""What each measurement of the screen shares: its level, and the form of its result."""

from typing import NamedTuple

import runscan

from ..study.model import Floats

ALPHA = 0.05


class Section(NamedTuple):
    """Markdown, and a line for each target that was missed."""

    text: str
    misses: list[str]


def flagged(series: Floats) -> float:
    return float(runscan.batch(series, alpha=ALPHA).signal.mean())
