"""The outline of a series that has signalled: where its level, drift and spread change."""

from bisect import bisect
from collections.abc import Collection
from math import sqrt
from typing import NamedTuple

import numpy as np

from .._base.arrays import Bits, Floats, Positions
from .levels import Fit, levels_of
from .outliers import gauge_step, tamed
from .pieces import Pieces, piece_means, residuals
from .scores import lag_one, scores
from .seasons import season_of
from .single import best_single
from .spreads import regimes_of
from .timing import Timing, timings

# The price of a change of spread: to be allowed for, to be told, and to be told beside others.
_SUSPECTED, _ALONE, _BESIDE = 1.4, 2.9, 4.5
_SHRINKAGE = 0.1  # of each regime's variance towards the mean: the search picks out the calmest
_DOUBT = 1.6  # the caution about levels where only charts of spread have signalled
_WANDERS = 4.0  # the inflation beyond which residuals are no longer noise
_BESIDE_A_CYCLE = 12.0  # the z squared that a faint change needs where a cycle explains the signal


class Cut(NamedTuple):
    """The start of a phase, and which of the two searches found it."""

    timing: Timing
    of_level: bool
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
    """`entries` places the values in time. `sides` are those of the charts that signalled."""
    n, step = len(values), gauge_step(ordered)
    times = (entries - entries.item(n // 2)).astype(np.float64)
    calm = tamed(values, ordered, step)
    x, unit = _standard(calm)
    level, period, acyclic = levels_of(x, times), None, values
    if season := season_of(x, times, entries, level):
        period, wave, level = season
        x, acyclic = x - wave, values - unit * wave
    # Within half a gauge step, a residual's size only tells where the level lies between marks.
    level, regimes = _with_spread(x, times, level, min(step / 2, unit) / unit, sides)

    pieces, located = level.pieces, x
    if pieces.is_blank and len(regimes) == 2:
        single = best_single(acyclic, times, sides)
        if period is None or single.strength > _BESIDE_A_CYCLE:
            if single.of_spread:
                regimes = single.pieces.ends
            else:
                pieces = single.pieces
            located = scores(acyclic)  # taming may have hidden the very change
    cuts, pieces = _timed(located, times, pieces, regimes, level.inflation)

    rest = residuals(x, times, pieces)
    expected = calm - unit * rest
    if len(regimes) > 2:
        rest /= np.sqrt(piece_means(rest * rest, regimes) + 1e-30)
    return Outline(cuts, pieces, regimes, period, expected, calm != values, lag_one(rest))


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


def _with_spread(
    x: Floats, times: Floats, level: Fit, least: float, sides: Collection[str]
) -> tuple[Fit, list[int]]:
    """The regimes of spread, and the levels once more in view of them.

    Where values scatter more, a change of level needs more evidence. False cuts there shrink the
    residuals, so the moves from value to value also count in the first look at the scatter.
    """
    n = len(x)
    if not level.rest.any():
        return level, [0, n]
    moves = np.zeros(n)
    moves[:-1] = (x[1:] - x[:-1]) ** 2 / 2
    moves[-1] = moves[-2]
    for end in level.pieces.ends[1:-1]:  # a step is no scatter
        moves[end - 1] = min(moves[end - 1], max(moves[end - 2], moves[end]))
    squares = (moves + level.rest**2) / 2
    suspected = regimes_of(np.sqrt(squares), least, _SUSPECTED)
    if len(suspected) == 2:
        return level, suspected
    if level.inflation < _WANDERS:
        variances = piece_means(squares, suspected) + _SHRINKAGE * float(squares.mean())
        caution = _DOUBT if set(sides) == {"spread"} else 1.0
        level = levels_of(x, times, variances.min() / variances, caution)
    price = _ALONE if level.pieces.is_blank else _BESIDE
    return level, regimes_of(np.abs(level.rest), least, price)


def _timed(
    x: Floats, times: Floats, level: Pieces, regimes: list[int], inflation: float
) -> tuple[list[Cut], Pieces]:
    """The changes of both kinds in one partition, each moved to its likeliest place."""
    n, of_level, of_spread = len(x), level.ends[1:-1], set()
    for cut in regimes[1:-1]:
        nearest = min(of_level, key=lambda other: abs(other - cut), default=-n)
        # A change of spread is hard to time, so one near a change of level is the same event.
        of_spread.add(nearest if abs(nearest - cut) <= max(5, min(n // 10, 25)) else cut)
    ends = sorted(of_spread.union(level.ends))
    sloped = [level.sloped[bisect(level.ends, start) - 1] for start in ends[:-1]]
    found = timings(x, times, Pieces(ends, sloped), len(regimes) == 2, inflation)
    cuts = [
        Cut(timing, end in of_level, end in of_spread)
        for timing, end in zip(found, ends[1:-1], strict=True)
    ]
    return cuts, Pieces([0, *(timing.best for timing in found), n], sloped)
