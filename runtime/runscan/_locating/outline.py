"""The outline of a series that has signalled: where its level, drift and spread change."""

from bisect import bisect
from collections.abc import Collection
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np

from .._base.arrays import Bits, Floats, Positions
from .levels import DETAIL, levels_of
from .moments import centred, lag_one
from .outliers import fences, gauge_step, tamed
from .pieces import Pieces, piece_means, residuals, times_of
from .scatter import with_spread
from .scores import scores
from .seasons import season_of
from .single import best_single
from .timing import Timing, timings

_GROSS = 20.0  # mean sizes of a residual
_BESIDE_A_CYCLE = 12.0  # the z squared that a faint change needs where a cycle explains the signal


class Cut(NamedTuple):
    """The start of a phase, and which of the two searches found it."""

    timing: Timing
    of_level: bool
    of_spread: bool


class Outline(NamedTuple):
    """The phases in positions, and what they leave unexplained.

    `correlation` is that of the residuals at lag 1. `expected` is the level at each value, cycle
    included, and `wild` marks the outliers.
    """

    cuts: list[Cut]
    pieces: Pieces
    period: float | None
    correlation: float
    expected: Floats
    wild: Bits


def outline(values: Floats, ordered: Floats, entries: Positions, sides: Collection[str]) -> Outline:
    """`entries` places the values in time. `sides` are those of the charts that signalled."""
    n, step = len(values), gauge_step(ordered)
    times = times_of(entries)
    calm = tamed(values, ordered, step)
    x, centre, unit = _standard(calm)
    level, period, acyclic = levels_of(x, times), None, values
    if season := season_of(x, times, entries, level):
        period, wave, level = season
        x, acyclic = x - wave, values - unit * wave
    is_all_cycle = period is not None and float(x.dot(x)) < DETAIL * n
    # Within half a gauge step, a residual's size only tells where the level lies between marks.
    least = 1.0 if is_all_cycle else min(step / 2, unit) / unit
    zero = -centre / unit if ordered.item(0) >= 0 and period is None else None
    level, regimes = with_spread(x, times, level, least, zero, sides)

    pieces, widenings, located = level.pieces, regimes, x
    if pieces.is_blank and len(regimes) <= 3 and not is_all_cycle:
        single = best_single(acyclic, times, sides, spread_found=len(regimes) > 2)
        if single and (period is None or single.strength > _BESIDE_A_CYCLE):
            if single.of_spread:
                widenings = single.pieces.ends
            else:
                pieces = single.pieces
                regimes = widenings = [0, n]
            located, least = scores(acyclic), 0.3  # taming may have hidden the very change
    cuts, pieces = _timed(located, times, pieces, widenings, least, level.inflation)

    rest = residuals(x, times, pieces)
    sizes = np.abs(rest)
    by_regime = piece_means(sizes, regimes) + 1e-30
    widths = np.maximum(piece_means(sizes, pieces.ends) / by_regime, 1.0)
    standard = rest / (by_regime * widths)
    # What stands in for a gross outlier is a copy of a neighbour.
    standard[np.abs(values - calm) > _GROSS * unit * by_regime] = 0.0
    expected = calm - unit * rest
    return Outline(
        cuts=cuts,
        pieces=pieces,
        period=period,
        correlation=lag_one(standard),
        expected=expected,
        wild=_wild((values - expected) / widths, calm != values, regimes, step),
    )


def _wild(rest: Floats, lone: Bits, regimes: list[int], step: float) -> Bits:
    """The values that stand apart from their neighbours, and beyond the fences of their regime."""
    if lone.any():
        for start, stop in pairwise(regimes):
            own = rest[start:stop]
            low, high = fences(np.sort(own), step)
            lone[start:stop] &= (own < low) | (own > high)
    return lone


def _standard(values: Floats) -> tuple[Floats, float, float]:
    """The values with the mean 0 and the variance 1, and their own mean and standard deviation."""
    extent = float(values.max() - values.min())
    x, mean = centred(values, values.item(0), extent)
    deviation = sqrt(float(x.dot(x)) / len(x))
    return (x / deviation, mean, extent * deviation) if extent else (x, mean, 1.0)


def _timed(
    x: Floats, times: Floats, level: Pieces, regimes: list[int], least: float, inflation: float
) -> tuple[list[Cut], Pieces]:
    """The changes of both kinds in one partition, each moved to its likeliest place."""
    n, of_level, of_spread = len(x), level.ends[1:-1], set()
    for cut in regimes[1:-1]:
        nearest = min(of_level, key=lambda other: abs(other - cut), default=-n)
        # A change of spread is hard to time, so one near a change of level is the same event.
        of_spread.add(nearest if abs(nearest - cut) <= max(5, min(n // 10, 25)) else cut)
    ends = sorted(of_spread.union(level.ends))
    sloped = [level.sloped[bisect(level.ends, start) - 1] for start in ends[:-1]]
    found = timings(x, times, Pieces(ends, sloped), least if of_spread else None, inflation)
    cuts = [
        Cut(timing, end in of_level, end in of_spread)
        for timing, end in zip(found, ends[1:-1], strict=True)
    ]
    return cuts, Pieces([0, *(timing.best for timing in found), n], sloped)
