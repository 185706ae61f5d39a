"""The partition into flat and sloped pieces of least squared error, with a price for each cut.

Dynamic programming over m possible cuts takes O(m²) memory. Every position is one in a short
series; in a long one, a few hundred are chosen first.
"""

from functools import lru_cache
from itertools import pairwise
from math import log, sqrt
from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats, Positions
from .scores import lag_one

_EVERY_POSITION = 160  # up to this length
_GRID = 64  # evenly spaced possible cuts in a longer series
_PEAKS = 100  # and those where the level seems to move most,
_CLEAR_PEAKS = 600  # or up to this many where it clearly does
_BLOCK = 128
_ROUNDS = 8
_EXACT = 1e-11  # a share of the variance that rounding alone can leave unexplained


class Prices(NamedTuple):
    """What a partition pays, in units of log n times the residual variance."""

    cut: float
    slope: float | None = None  # None allows only flat pieces
    first_slope: float = 0.0  # a surcharge, since one step looks much like one line


class Pieces(NamedTuple):
    """A partition: piece i is `ends[i]:ends[i + 1]`."""

    ends: list[int]
    sloped: list[bool]


class Fit(NamedTuple):
    """A partition, its residuals, and their correlation where that is worth allowing for."""

    pieces: Pieces
    rest: Floats
    correlation: float


class Search:
    """What each stretch of `x` explains as one piece, ready to be partitioned at any price.

    `x` is centred and of moderate size. `weights` are inverse relative variances.
    """

    def __init__(
        self, x: Floats, times: Floats | None, shortest: int, weights: Floats | None = None
    ) -> None:
        self.x, self.times = x, times
        self.weights = weights = np.ones(len(x)) if weights is None else weights
        self.bounds = bounds = _possible_cuts(x, shortest)
        barred = _barred(len(x), shortest) if len(bounds) > len(x) else _bar(bounds, shortest)

        def between(terms: Floats) -> Floats:
            """The sum over each stretch, by its stop and then its start."""
            sums = np.zeros(len(x) + 1)
            np.add.accumulate(terms, out=sums[1:])
            sums = sums.take(bounds)
            return np.subtract.outer(sums, sums)

        size, total = np.maximum(between(weights), 1e-12), between(weights * x)
        mean = total / size
        self.flat = total * mean + barred
        if times is not None:
            timed = weights * times
            moment = between(timed)
            tilt = between(timed * x) - moment * mean
            self.tilt = tilt * tilt / np.maximum(between(timed * times) - moment**2 / size, 1e-3)

    def settled(self, prices: Prices, floor: float = 0.0) -> Fit:
        """The partition that is best at the price which its own residuals set.

        Correlated residuals raise the price, so that a wandering series stays in few pieces.
        `floor` is added to their variance.
        """
        x, n = self.x, len(self.x)
        root = np.sqrt(self.weights)
        moves = (x[1:] - x[:-1]) * np.minimum(root[1:], root[:-1])
        variance = float(moves.dot(moves)) / (2 * n)
        floor += _EXACT * float(x.dot(x)) / n
        fits: list[Fit] = []
        for _ in range(_ROUNDS):
            pieces = self.best(prices, (variance + floor) * log(n))
            for fit in fits:
                if fit.pieces == pieces:
                    return fit
            rest = x - fitted(x, self.times, pieces, self.weights)
            scaled, count = rest * root, len(pieces.sloped)
            # Each piece takes some of the correlation with it.
            rho = lag_one(scaled) + 2 * count / n
            rho = min(rho, 0.95) if rho > 1.3 / sqrt(n) else 0.0
            variance = float(scaled.dot(scaled)) / max(n - 2 * count, 1) * (1 + rho) / (1 - rho)
            fits.append(Fit(pieces, rest, rho))
        return fits[-1]

    def best(self, prices: Prices, unit: float) -> Pieces:
        cut = prices.cut * unit
        if prices.slope is not None:
            slope = prices.slope * unit
            worth, path = _best_path(self.flat + (np.maximum(self.tilt, slope) - (slope + cut)))
            sloped = [self.tilt.item(stop, start) > slope for start, stop in pairwise(path)]
            if not any(sloped):
                return Pieces(self.bounds[path].tolist(), sloped)
        flat_worth, flat_path = _best_path(self.flat - cut)
        if prices.slope is None or flat_worth >= worth - prices.first_slope * unit:
            path, sloped = flat_path, [False] * (len(flat_path) - 1)
        return Pieces(self.bounds[path].tolist(), sloped)


def fitted(
    x: Floats, times: Floats | None, pieces: Pieces, weights: Floats | None = None
) -> Floats:
    """Each piece's mean, or its least-squares line."""
    ends = np.array(pieces.ends)
    starts, lengths = ends[:-1], ends[1:] - ends[:-1]
    weight = np.ones(len(x)) if weights is None else weights

    def sums(terms: Floats) -> Floats:
        return np.add.reduceat(weight * terms, starts)

    size = np.add.reduceat(weight, starts)
    levels: Floats = (sums(x) / size).repeat(lengths)
    if times is not None and any(pieces.sloped):
        offsets = times - (sums(times) / size).repeat(lengths)
        slopes = sums(offsets * x) / np.maximum(sums(offsets * offsets), 1e-12) * pieces.sloped
        levels += slopes.repeat(lengths) * offsets
    return levels


def _best_path(gains: Floats) -> tuple[float, list[int]]:
    """The greatest sum of `gains[stop, start]` from the first bound to the last, and its path.

    Relaxing a block of stops until nothing improves takes a few array operations for each cut,
    where the textbook's loop takes some for each stop.
    """
    m = len(gains)
    totals = gains[:, 0].copy()
    totals[0] = 0.0
    for first in range(1, m, _BLOCK):
        stop = min(first + _BLOCK, m)
        block = gains[first:stop, :stop]
        while True:
            improved = np.maximum.reduce(block + totals[:stop], axis=1)
            if not (improved > totals[first:stop]).any():
                break
            totals[first:stop] = improved
    path = [m - 1]
    while path[-1]:
        path.append(int((gains[path[-1]] + totals).argmax()))
    return totals.item(-1), path[::-1]


def _bar(bounds: Positions, shortest: int) -> Floats:
    """Minus infinity for each stretch that is too short. The whole series never is."""
    return np.where(np.subtract.outer(bounds, bounds) >= min(shortest, bounds[-1]), 0.0, -np.inf)


@lru_cache(maxsize=8)
def _barred(n: int, shortest: int) -> Floats:
    return _bar(np.arange(n + 1), shortest)


def _possible_cuts(x: Floats, shortest: int) -> Positions:
    """0, n and the places between where a cut is worth trying."""
    n = len(x)
    if n <= _EVERY_POSITION:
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
    moves = np.diff(x)
    clear = int((strength > sqrt(log(n) * float(moves.dot(moves)) / n)).sum())
    chosen = np.argsort(-strength, kind="stable")[: min(_PEAKS + clear, _CLEAR_PEAKS)]
    possible = np.zeros(n + 1, bool)
    possible[chosen] = possible[np.arange(_GRID + 1) * n // _GRID] = True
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
