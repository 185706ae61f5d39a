"""The outline of a series that has signalled: where its level, drift and spread change."""

from collections.abc import Collection
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np

from .._base.arrays import Bits, Floats, Positions
from .cycles import cycle_in, period_of
from .outliers import LONGEST_BURST, gauge_step, tamed
from .partition import Fit, Pieces, Prices, Search, fitted
from .scores import lag_one, scores
from .single import best_single
from .timing import Side, Timing, timing

_LEVEL = Prices(cut=2.4, slope=1.6, first_slope=1.0)
_SPREAD = Prices(cut=3.0)
_SHORTEST_LEVEL = LONGEST_BURST + 1
_SHORTEST_SPREAD = 8
_DETAIL = 0.01  # a share of the variance: a curve is not followed more closely than this
_WANDERS = 0.6  # the correlation of residuals beyond which they are not noise
_BESIDE_A_CYCLE = 12.0  # the z squared that a faint change needs where a cycle explains the signal


class Cut(NamedTuple):
    """The start of a phase."""

    timing: Timing
    of_spread: bool


class Outline(NamedTuple):
    """The phases in positions, and what they leave unexplained.

    `regimes` are the ends of the stretches of one spread. `expected` is the level at each value,
    cycle included, and `lone` marks the values that stand apart from their neighbours.
    `correlation` is that of the residuals at lag 1.
    """

    cuts: list[Cut]
    pieces: Pieces
    regimes: list[int]
    period: float | None
    expected: Floats
    lone: Bits
    correlation: float


def outline(values: Floats, ordered: Floats, entries: Positions, sides: Collection[str]) -> Outline:
    n = len(values)
    times = entries.astype(np.float64)
    times -= round(float(times.sum()) / n)
    calm = tamed(values, ordered)
    x, scale = _standard(calm)
    level = _level(x, times)
    period, wave = None, 0.0 * x
    if found := _cycle(x, times, entries, level):
        period, wave, level = found
        x = x - wave

    step = gauge_step(ordered) / scale
    regimes = _regimes(level.rest, step)
    if len(regimes) > 2 and level.correlation < _WANDERS:
        # Where the values scatter more, a change of level needs more evidence.
        variances = fitted(level.rest**2, None, _flat(regimes)) + _DETAIL
        level = Search(x, times, _SHORTEST_LEVEL, variances.min() / variances).settled(_LEVEL)
        regimes = _regimes(level.rest, step)

    pieces, located = level.pieces, x
    if pieces == _flat([0, n]) and len(regimes) == 2:
        single = best_single(values - wave * scale, times - times.mean(), sides)
        if period is None or single.strength > _BESIDE_A_CYCLE:
            if single.of_spread:
                regimes = single.pieces.ends
            else:
                pieces = single.pieces
            located = scores(values - wave * scale)
    inflation = (1 + level.correlation) / (1 - level.correlation)
    cuts, pieces = _timed(located, times, pieces, regimes, inflation)
    rest = x - fitted(x, times, pieces)
    expected = calm - rest * scale
    if float(rest.dot(rest)) < 1e-12:
        rest[:] = 0.0
    elif len(regimes) > 2:
        rest /= np.sqrt(fitted(rest * rest, None, _flat(regimes)) + 1e-12)
    return Outline(cuts, pieces, regimes, period, expected, calm != values, lag_one(rest))


def _flat(ends: list[int]) -> Pieces:
    return Pieces(ends, [False] * (len(ends) - 1))


def _standard(values: Floats) -> tuple[Floats, float]:
    """The values with the mean 0 and the variance 1, and the unit that this takes."""
    centred = values - values.item(0)
    largest = float(np.abs(centred).max())
    if not largest:
        return centred, 1.0
    centred /= largest  # first, so that no square overflows or vanishes
    centred -= np.add.reduce(centred) / len(values)
    deviation = sqrt(float(centred.dot(centred)) / len(values))
    return centred / deviation, largest * deviation


def _level(x: Floats, times: Floats) -> Fit:
    search = Search(x, times, _SHORTEST_LEVEL)
    broad = search.settled(_LEVEL, _DETAIL)
    if float(broad.rest.dot(broad.rest)) > 10 * _DETAIL * len(x):
        return broad
    # A large step must not hide a small one. But more lines would only trace a curve.
    fine = search.settled(_LEVEL)
    exact = float(fine.rest.dot(fine.rest)) < 1e-12
    is_noise = exact or lag_one(fine.rest) < 0.3
    return fine if is_noise and sum(fine.pieces.sloped) <= sum(broad.pieces.sloped) else broad


def _cycle(
    x: Floats, times: Floats, entries: Positions, level: Fit
) -> tuple[float, Floats, Fit] | None:
    """A cycle's period and wave, and the partition without it, if that is the better account.

    The pieces may have traced a slow cycle, or have left a quick one in their residuals.
    """
    sources = [level.rest]
    if len(level.pieces.sloped) > 2:
        line = fitted(x, times, Pieces([0, len(x)], [True]))
        sources.insert(0, x - line if float(line.dot(line)) > 0.3 * len(x) else x)
    for source in sources:
        if float(source.dot(source)) < 1e-12:
            continue
        period = period_of(source, entries, lag_one(source))
        if period is not None:
            cycle = cycle_in(source, times, period)
            without = _level(x - cycle.wave, times)
            if _misfit(without) < _misfit(level):
                return cycle.period, cycle.wave, without
    return None


def _misfit(fit: Fit) -> float:
    """The residual variance, raised for each figure that was fitted."""
    n, figures = len(fit.rest), 2 * len(fit.pieces.sloped) + sum(fit.pieces.sloped)
    return float(fit.rest.dot(fit.rest)) * (1 + figures / n)


def _regimes(rest: Floats, step: float) -> list[int]:
    """The ends of the stretches over which the residuals keep their size."""
    n = len(rest)
    if n < 2 * _SHORTEST_SPREAD or float(rest.dot(rest)) < 1e-12:
        return [0, n]
    # Within half a gauge step, a residual's size only tells where the level lies between marks.
    sizes = np.sqrt(np.maximum(np.abs(rest), step / 2))
    sizes, _ = _standard(sizes)
    return Search(sizes, None, _SHORTEST_SPREAD).settled(_SPREAD).pieces.ends


def _timed(
    x: Floats, times: Floats, level: Pieces, regimes: list[int], inflation: float
) -> tuple[list[Cut], Pieces]:
    """The changes of both kinds in one partition, each moved to its likeliest place."""
    n = len(x)
    near = max(5, n // 10)
    of_spread = [c for c in regimes[1:-1] if all(abs(c - e) > near for e in level.ends[1:-1])]
    ends = sorted(level.ends + of_spread)
    sloped = [level.sloped[sum(end <= start for end in level.ends) - 1] for start in ends[:-1]]
    rest = x - fitted(x, times, Pieces(ends, sloped))
    levels = x - rest
    pooled = max(sqrt(float(rest.dot(rest)) / max(n - len(ends), 1)), 1e-9)
    scales = [pooled] * len(sloped)
    if len(regimes) > 2:
        squares = [float(rest[a:b].dot(rest[a:b])) for a, b in pairwise(ends)]
        scales = [
            sqrt((square + 0.1 * pooled**2) / (b - a))
            for square, (a, b) in zip(squares, pairwise(ends), strict=True)
        ]

    def side(index: int, start: int, stop: int) -> Side:
        first, last = ends[index], ends[index + 1] - 1
        height: Floats | float = levels.item(first)
        if sloped[index]:
            slope = (levels.item(last) - levels.item(first)) / (times[last] - times[first])
            height = height + slope * (times[start:stop] - times[first])
        return Side(height, 0.87 * scales[index])

    cuts, start = [], 0
    for index, (end, stop) in enumerate(pairwise(ends[1:])):
        before, after = side(index, start, stop), side(index + 1, start, stop)
        first, last = min(3, end - start), max(stop - 3, end) - start
        found = timing(x[start:stop], before, after, first, last, inflation)
        cuts.append(Cut(Timing(*(start + place for place in found)), end in of_spread))
        start = min(start + found.best, stop - 3)
    return cuts, Pieces([0, *(cut.timing.best for cut in cuts), n], sloped)
