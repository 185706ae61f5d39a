"""Sums over the stretches between possible cuts, and the best way to chain such stretches.

With m possible cuts this takes O(m²) memory. Every position is one in a short series; in a long
one, a few hundred are chosen first, in O(n log n) time.
"""

from functools import lru_cache
from math import log, sqrt
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats, Positions

_BLOCK = 128  # stops that are relaxed together: it changes the time alone

# Moves "Curves and wandering": exponential growth.
_GRID_CUTS = 64  # evenly spaced possible cuts in a long series

# These bound the cost, and move no row: see test_search.py.
EXHAUSTIVE_LENGTH = 160  # up to this length, every position is a possible cut
_PEAK_CUTS = 100  # beyond it, those where the level seems to move most,
_MAX_PEAK_CUTS = 600  # with as many more as it clearly moves at, up to this many


class Segments(NamedTuple):
    """Matrices over the stretches: the row is the stop's index in `bounds`, the column the start's.

    `shortness` is log(n / length) / log n, and infinite for a stretch that is too short.
    """

    bounds: Positions
    lengths: Floats
    shortness: Floats

    def sums(self, terms: Floats) -> Floats:
        totals = np.zeros(len(terms) + 1)
        np.add.accumulate(terms, out=totals[1:])
        totals = totals.take(self.bounds)
        return np.subtract.outer(totals, totals)

    def best(self, gains: Floats) -> tuple[float, list[int]]:
        """The greatest sum of gains from the first bound to the last, and the indices on its way.

        Relaxing a block of stops until nothing improves takes a few array operations for each cut,
        where the textbook's dynamic programme takes some for each stop.
        """
        m = len(gains)
        totals = gains[:, 0].copy()
        totals[0] = 0.0
        for first in range(0, m, _BLOCK):
            rows = gains[first : first + _BLOCK]
            own, block = totals[first : first + _BLOCK], rows[:, first : first + _BLOCK]
            if first:
                own[:] = (rows[:, :first] + totals[:first]).max(axis=1)
            diagonal = np.arange(len(own))
            while True:
                options = block + own
                onward = options[diagonal, options.argmax(axis=1)]  # twice as quick as max
                if not np.count_nonzero(onward > own):
                    break
                np.maximum(own, onward, out=own)
        path = [m - 1]
        while path[-1]:
            path.append(int((gains[path[-1]] + totals).argmax()))
        return totals.item(-1), path[::-1]


def candidate_segments(x: Floats, shortest: int) -> Segments:
    if len(x) <= EXHAUSTIVE_LENGTH:
        return _every_stretch(len(x), shortest)
    return _between(_possible_cuts(x, shortest), shortest)


@lru_cache(maxsize=8)
def _every_stretch(n: int, shortest: int) -> Segments:
    return _between(np.arange(n + 1), shortest)


def _between(bounds: Positions, shortest: int) -> Segments:
    n = bounds.item(-1)
    signed = np.subtract.outer(bounds, bounds)
    lengths = np.maximum(signed, 1.0)
    shortness = np.where(signed >= min(shortest, n), np.log(n / lengths) / log(max(n, 2)), np.inf)
    return Segments(bounds, lengths, shortness)


def _possible_cuts(x: Floats, shortest: int) -> Positions:
    """0, n and the places between where a cut is worth trying."""
    n = len(x)
    if n <= EXHAUSTIVE_LENGTH:
        return np.arange(n + 1)
    sums = np.concatenate(([0.0], np.cumsum(x)))
    strength = np.zeros(n + 1)
    width = shortest
    while 4 * width <= n:
        # The contrast between the `width` values on either side of each place, at its peaks.
        contrast = np.zeros(n + 1)
        inner = sums[2 * width :] - 2 * sums[width:-width] + sums[: -2 * width]
        contrast[width:-width] = np.abs(inner) / sqrt(2 * width)
        peaks = _peaks(contrast, width)
        strength[peaks] = np.maximum(strength[peaks], contrast[peaks])
        width *= 2
    differences = np.diff(x)
    clear = int((strength > sqrt(log(n) * float(differences.dot(differences)) / n)).sum())
    chosen = np.argsort(-strength, kind="stable")[: min(_PEAK_CUTS + clear, _MAX_PEAK_CUTS)]
    possible = np.zeros(n + 1, bool)
    possible[chosen] = possible[np.arange(_GRID_CUTS + 1) * n // _GRID_CUTS] = True
    return np.flatnonzero(possible)


def _peaks(heights: Floats, width: int) -> Positions:
    """The highest place of each block of `width`, unless it is on the flank of a higher one."""
    blocks = heights[: len(heights) // width * width].reshape(-1, width)
    places = blocks.argmax(axis=1) + width * np.arange(len(blocks))
    tops = heights[places]
    near = np.diff(places) <= width // 2 + 1
    beaten = np.zeros(len(places), bool)
    beaten[1:] = near & (tops[:-1] >= tops[1:])
    beaten[:-1] |= near & (tops[1:] > tops[:-1])
    return np.asarray(places[~beaten])
