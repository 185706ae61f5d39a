"""The memories that the correlated chart takes as stable. They are frozen: see statistic.py."""

from functools import cache
from math import cos, exp, pi
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Memory(NamedTuple):
    """An autoregression that holds `share` of the variance. Times are counted in blocks.

    Its correlation falls by the factor e within `reach`, and swings with `period` unless that is
    0. The rest of the variance is white, or has the reach `rest`. With `shocks`, what
    drives it has the heavy tails of Student's t on 3 degrees of freedom.
    """

    reach: float
    share: float = 1.0
    period: float = 0.0
    rest: float = 0.0
    shocks: bool = False

    def correlations(self, count: int, per_block: float = 1.0) -> Floats:
        """At the lags from 0, among readings of which `per_block` make a block."""
        main = _autoregression(count, self.reach * per_block, self.period * per_block)
        rest = _autoregression(count, self.rest * per_block, 0.0)
        return self.share * main + (1 - self.share) * rest

    def matrix(self, count: int, per_block: float = 1.0) -> Floats:
        at = np.arange(count)
        matrix: Floats = self.correlations(count, per_block)[np.abs(at[:, None] - at)]
        return matrix


def longest_reach(blocks: int) -> float:
    """A tenth of the series and a margin, which the shortest series can least afford."""
    return min(12.0, 8 + blocks / 25, blocks * blocks / 250)


@cache
def memories(blocks: int) -> tuple[tuple[Memory, ...], int]:
    """The family, and how many at its head are also tried with a change. Independence leads."""
    top = longest_reach(blocks)
    tried = (
        Memory(0),
        Memory(0.6),
        Memory(1.2),
        Memory(2.5),
        Memory(0.55 * top),
        Memory(2, 0.5),
        Memory(0.55 * top, 0.8),
        Memory(0.55 * top, 0.4),
        Memory(2.5, period=9),
        Memory(0.65 * top, period=2 * top),
        Memory(0.5 * top, 0.9, period=2 * top),
    )
    others = (
        Memory(1, period=2),
        Memory(1.5, period=3.3),
        Memory(1.2, period=4.5),
        Memory(2, 0.2),
        *(Memory(top, share) for share in (1, 0.9, 0.7, 0.5, 0.3, 0.12)),
        Memory(top, 0.5, rest=0.8),
        Memory(top, 0.6, rest=2),
        Memory(1.3, 0.5, period=4, rest=top),
        Memory(2, period=24),
        Memory(0.4 * top, period=5 * top),
        Memory(0.7 * top, period=3 * top),
        Memory(0.7 * top, 0.9, period=3 * top),
        Memory(top, 0.5, period=3 * top),
        *(Memory(reach, shocks=True) for reach in (1, 0.3 * top, 0.8 * top)),
        Memory(0.4 * top, period=1.6 * top, shocks=True),
    )
    return tried + others, len(tried)


def _autoregression(count: int, reach: float, period: float) -> Floats:
    """The correlations of the first order, or with a period of the second."""
    fading = exp(-1 / reach) if reach else 0.0
    first, second = (2 * fading * cos(2 * pi / period), -(fading**2)) if period else (fading, 0.0)
    found = [1.0, first / (1 - second)]
    while len(found) < count:
        found.append(first * found[-1] + second * found[-2])
    # Subnormal numbers would slow every product that they enter.
    return np.where(np.abs(found) > 1e-30, found, 0.0)
