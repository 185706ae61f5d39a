"""The partition into levels and lines of least squared error, with a price for each piece."""

from functools import lru_cache
from itertools import pairwise
from math import log
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats
from ..estimate.autocorrelation import lag_one
from .optimal_partition import EVERY_POSITION, Stretches, stretches_of
from .partition import Pieces, inflation_of, residuals, times_of
from .winsorize import LONGEST_BURST

_SHORTEST = LONGEST_BURST + 1
_SHORTEST_LINE = 8
_ROUNDS = 8
_SETTLED = 0.08  # a change of the price that is too small for another round

# Prices, in units of log n times the residual variance.
_PIECE = 1.9
_BREVITY = 1.4  # short stretches are many, so chance makes more of them look unusual
_SLOPE = 1.4
_ANY_SLOPE = 1.7  # once, since a line is easily mistaken for a step or two
_ONLY_SLOPE = 0.9  # in its place, for one line through the whole series

DETAIL = 0.01  # a share of the variance: a curve is not followed more closely than this
_MOSTLY_LEAPS = 0.25  # a share of the variance: less than this is left without the leaps
WANDERS = 4.0  # the inflation beyond which residuals are no longer noise
_PRECISION = 1e-11  # a share of the variance that the sums cannot resolve


class Fit(NamedTuple):
    """A partition, its residuals, and their `inflation_of`."""

    pieces: Pieces
    rest: Floats
    inflation: float


def levels_of(x: Floats, times: Floats, weights: Floats | None = None, caution: float = 1.0) -> Fit:
    """`x` has a variance near 1, and `times` come from `times_of`.

    `weights` are relative precisions, and `caution` multiplies every price.
    """
    search = _Search(x, times, weights, caution)
    broad = search.settled(DETAIL, [])
    if float(broad.rest.dot(broad.rest)) > 10 * DETAIL * len(x):
        return broad
    # A large step must not hide a small one. But more lines would only trace a curve.
    fine = search.settled(_PRECISION, broad.pieces.ends[1:-1])
    if lag_one(fine.rest) < 0.3 and sum(fine.pieces.sloped) <= sum(broad.pieces.sloped):
        return fine
    # Nor must it hide a drift: the detail that counts is that of the series without its leaps.
    moves = np.diff(x, prepend=x.item(0))
    moves[broad.pieces.ends[1:-1]] = 0.0
    smooth = float(moves.cumsum().var())
    if smooth < _MOSTLY_LEAPS * float(x.var()):
        return search.settled(max(DETAIL * smooth, _PRECISION), broad.pieces.ends[1:-1])
    return broad


class _Shapes(NamedTuple):
    """Of each stretch: its weight, mean time, 1 / its squares of time (0 if short) and price."""

    size: Floats
    middle: Floats
    per_extent: Floats
    price: Floats


def _shapes(stretches: Stretches, times: Floats, weights: Floats) -> _Shapes:
    size, moment = np.maximum(stretches.sums(weights), 1e-12), stretches.sums(weights * times)
    middle = moment / size
    extent = np.maximum(stretches.sums(weights * times * times) - moment * middle, 1e-3)
    may_slope = stretches.lengths >= min(_SHORTEST_LINE, len(times))
    return _Shapes(size, middle, may_slope / extent, _PIECE + _BREVITY * stretches.brevity)


@lru_cache(maxsize=4)
def _plain_shapes(n: int) -> _Shapes:
    """The usual case, which is a fifth of the whole cost: no gaps, no weights, every stretch."""
    return _shapes(stretches_of(np.zeros(n), _SHORTEST), times_of(np.arange(n)), np.ones(n))


class _Search:
    """What each stretch explains as one piece, ready to be partitioned at any price."""

    def __init__(self, x: Floats, times: Floats, weights: Floats | None, caution: float) -> None:
        self.x, self.times, self.weights, self.caution = x, times, weights, caution
        self.stretches = stretches = stretches_of(x, _SHORTEST)
        n = len(x)
        if weights is None and n <= EVERY_POSITION and times.item(-1) - times.item(0) < n:
            shapes = _plain_shapes(n)
        else:
            shapes = _shapes(stretches, times, np.ones(n) if weights is None else weights)
        weighted = x if weights is None else weights * x
        total = stretches.sums(weighted)
        tilt = stretches.sums(weighted * times) - total * shapes.middle
        self.by_level = total * total / shapes.size
        self.by_slope = tilt * tilt * shapes.per_extent
        self.prices = shapes.price

    def settled(self, floor: float, known: list[int]) -> Fit:
        """The partition that is best at the price which its own residuals set.

        Correlated residuals raise the price, so that a wandering series stays in few pieces.
        `floor` is added to their variance. The first price comes from the moves between
        neighbours, apart from those at the `known` cuts.
        """
        x, n = self.x, len(self.x)
        root = np.ones(n) if self.weights is None else np.sqrt(self.weights)
        moves = (x[1:] - x[:-1]) * np.minimum(root[1:], root[:-1])
        for cut in known:
            moves[cut - 1] = 0.0
        variance = float(moves.dot(moves)) / (2 * n)
        floor *= float(root.dot(root)) / n
        fits: list[Fit] = []
        for _ in range(_ROUNDS):
            pieces = self._best(self.caution * (variance + floor) * log(n))
            for fit in fits:
                if fit.pieces == pieces:
                    return fit
            rest, count = residuals(x, self.times, pieces, self.weights), len(pieces.sloped)
            scaled = rest * root
            inflation = inflation_of(scaled, count)
            priced_at = variance
            variance = inflation * float(scaled.dot(scaled)) / max(n - 2 * count, 1)
            fits.append(Fit(pieces, rest, inflation))
            if abs(variance - priced_at) <= _SETTLED * (priced_at + floor):
                break
        return fits[-1]

    def _best(self, unit: float) -> Pieces:
        flat = self.by_level - unit * self.prices
        surplus = self.by_slope - unit * _SLOPE
        worth, path = self.stretches.best(np.maximum(flat + surplus, flat))
        sloped = [surplus.item(stop, start) > 0 for start, stop in pairwise(path)]
        if any(sloped):
            flat_worth, flat_path = self.stretches.best(flat)
            if worth - flat_worth <= unit * (_ANY_SLOPE if len(sloped) > 1 else _ONLY_SLOPE):
                path, sloped = flat_path, [False] * (len(flat_path) - 1)
        return Pieces(self.stretches.bounds[path].tolist(), sloped)
