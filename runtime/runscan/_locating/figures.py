"""The figures of a stretch, each from that stretch's own values."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from .._base.arrays import Bits, Floats, Positions
from .._base.sample import median_of_sorted


class Line(NamedTuple):
    """A drift per observation, and its height at a stretch's first and last value."""

    slope: float
    first: float
    last: float


class Figures(NamedTuple):
    """The positions `start:stop`. Outliers count in the median, but not in the spread or line."""

    start: int
    stop: int
    median: float
    spread: float
    line: Line | None

    @property
    def n(self) -> int:
        return self.stop - self.start


def figures_of(
    values: Floats, entries: Positions, wild: Bits, start: int, stop: int, sloped: bool
) -> Figures:
    own, usual = values[start:stop], ~wild[start:stop]
    median = median_of_sorted(np.sort(own))
    own = own[usual] if usual.any() else own
    if not sloped or usual.sum() < 3:
        return Figures(start, stop, median, spread_of(np.sort(own)), None)

    unit = float(np.abs(own - median).max())
    if not unit:
        return Figures(start, stop, median, 0.0, None)
    heights, times = (own - median) / unit, entries[start:stop][usual]
    height, middle = float(heights.sum()) / len(own), float(times.sum()) / len(own)
    offsets = times - middle
    slope = float(offsets.dot(heights)) / float(offsets.dot(offsets))
    rest = heights - height - slope * offsets
    first, last = (
        median + unit * _rounded(height + slope * (entries.item(end) - middle))
        for end in (start, stop - 1)
    )
    spread = unit * _rounded(sqrt(float(rest.dot(rest)) / (len(own) - 2)))
    line = Line(unit * slope, first, last) if _rounded(slope) else None
    return Figures(start, stop, median, spread, line)


def spread_of(ordered: Floats) -> float:
    """The standard deviation of sorted values, whatever their scale."""
    n, unit = len(ordered), ordered.item(-1) - ordered.item(0)
    if not unit:
        return 0.0
    scaled = ordered - ordered.item(n // 2)
    scaled /= unit
    total = float(np.add.reduce(scaled))
    return unit * sqrt((float(scaled.dot(scaled)) - total * total / n) / (n - 1))


def _rounded(share: float) -> float:
    """Without the dust of rounding, so that an exact line has the spread 0."""
    return 0.0 if abs(share) < 1e-12 else share
