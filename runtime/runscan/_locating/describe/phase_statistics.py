"""The statistics of a stretch, each from that stretch's own values."""

from collections.abc import Sequence
from math import hypot, sqrt
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Bits, Floats, Positions
from ..._base.sample import median_of_sorted
from ..estimate.autocorrelation import centred

_ROUNDING = 1e-13  # a share of the values' size that only rounding leaves


class Line(NamedTuple):
    """A drift per observation, and its height at a stretch's first and last value."""

    slope: float
    first: float
    last: float


class PhaseStatistics(NamedTuple):
    """Of the positions `start:stop`. Outliers count neither in the spread nor in the line."""

    start: int
    stop: int
    median: float
    mean: float
    spread: float
    line: Line | None

    @property
    def n(self) -> int:
        return self.stop - self.start

    @property
    def first_level(self) -> float:
        return self.line.first if self.line else self.median

    @property
    def last_level(self) -> float:
        return self.line.last if self.line else self.median


def phase_statistics(
    values: Floats, entries: Positions, is_outlier: Bits, start: int, stop: int, sloped: bool
) -> PhaseStatistics:
    own, times = values[start:stop], entries[start:stop]
    ordered = np.sort(own)
    median, mean = median_of_sorted(ordered), float(np.add.reduce(own)) / len(own)
    if 0 < np.count_nonzero(is_outlier[start:stop]) < len(own):
        usual = ~is_outlier[start:stop]
        own, times = own[usual], times[usual]
        ordered = np.sort(own)
    spread = _deviation(ordered)
    if not (sloped and spread and len(own) > 2):
        return PhaseStatistics(start, stop, median, mean, spread, None)

    heights = (own - median) / spread
    height, middle = float(heights.sum()) / len(own), float(times.sum()) / len(own)
    offsets = times - middle
    slope = float(offsets.dot(heights)) / float(offsets.dot(offsets))
    resid = heights - height - slope * offsets
    rounding = _ROUNDING * (abs(median) + spread)
    first, last, scatter = (
        figure if abs(figure) > rounding else 0.0
        for figure in (
            median + spread * (height + slope * (entries.item(start) - middle)),
            median + spread * (height + slope * (entries.item(stop - 1) - middle)),
            spread * sqrt(float(resid.dot(resid)) / (len(own) - 2)),
        )
    )
    if abs(last - first) <= rounding:
        return PhaseStatistics(start, stop, median, mean, spread, None)
    return PhaseStatistics(start, stop, median, mean, scatter, Line(spread * slope, first, last))


def combined(values: Floats, phases: Sequence[PhaseStatistics]) -> PhaseStatistics:
    """The statistics of one phase, or of several flat ones together, with their spread pooled."""
    if len(phases) == 1:
        return phases[0]
    own = np.concatenate([values[phase.start : phase.stop] for phase in phases])
    median, mean = median_of_sorted(np.sort(own)), float(np.add.reduce(own)) / len(own)
    return PhaseStatistics(
        phases[0].start, phases[-1].stop, median, mean, pooled_spread(phases), None
    )


def pooled_spread(phases: Sequence[PhaseStatistics]) -> float:
    n = sum([phase.n for phase in phases])
    return hypot(*[phase.spread * sqrt(phase.n / n) for phase in phases])


def _deviation(ordered: Floats) -> float:
    n, extent = len(ordered), ordered.item(-1) - ordered.item(0)
    x, _ = centred(ordered, ordered.item(n // 2), extent)
    return extent * sqrt(float(x.dot(x)) / max(n - 1, 1))
