"""The outline of a series that has signalled: where its level, drift and spread change."""

from bisect import bisect
from collections.abc import Collection
from math import sqrt
from typing import NamedTuple

from ..._base.arrays import Bits, Floats, Positions
from ..estimate.autocorrelation import centred
from ..estimate.normal_scores import scores
from ..estimate.outliers import gauge_step
from .change_times import Timing, timings
from .gross_gaps import closed
from .mean_and_trend import DETAIL, levels_of
from .partition import Pieces, residuals, times_of
from .reweighting import with_spread
from .seasonal import season_of
from .single_change import best_single
from .winsorize import tamed

_HALF_A_STEP = 0.3  # among normal scores
_BESIDE_A_CYCLE = 12.0  # the z squared that a faint change needs where a cycle explains the signal


class PhaseStart(NamedTuple):
    """The start of a phase, and which of the two searches found it."""

    timing: Timing
    of_level: bool
    of_spread: bool


class Outline(NamedTuple):
    """The phases in positions, and the series as the search saw it."""

    cuts: list[PhaseStart]
    pieces: Pieces
    regimes: list[int]  # the ends of the stretches of one spread
    period: float | None
    step: float  # of the gauge
    faults: Bits  # the values beyond a gross gap that are no phase
    near: Floats  # the values with such gaps closed
    calm: Floats  # and with lone outliers pulled in
    unit: float  # their standard deviation, in which the rest is measured
    acyclic: Floats  # centred, and without the cycle
    rest: Floats  # without the cycle and the phases


def outline(values: Floats, ordered: Floats, entries: Positions, sides: Collection[str]) -> Outline:
    """`entries` places the values in time. `sides` are those of the charts that signalled."""
    n, step = len(values), gauge_step(ordered)
    times = times_of(entries)
    near, faults, has_far_phase = closed(values, ordered, step)
    calm = tamed(near, step)
    x, centre, unit = _standard(calm)
    level, period, untamed = levels_of(x, times), None, values
    if season := season_of(x, times, entries, level):
        period, wave, level = season
        x, untamed = x - wave, values - unit * wave
    is_all_cycle = period is not None and float(x.dot(x)) < DETAIL * n
    # Within half a gauge step, a residual's size only tells where the level lies between marks.
    least = 1.0 if is_all_cycle else min(step / 2, unit) / unit
    # A spread that followed the level would leave a far phase no weight.
    may_follow = ordered.item(0) >= 0 and period is None and not has_far_phase
    zero = -centre / unit if may_follow else None
    level, regimes = with_spread(x, times, level, least, zero, sides)

    pieces, widenings, located = level.pieces, regimes, x
    if pieces.is_blank and len(regimes) <= 3 and not is_all_cycle:
        single = best_single(untamed, x, times, sides, spread_found=len(regimes) > 2)
        if single and (period is None or single.strength > _BESIDE_A_CYCLE):
            if single.of_spread:
                widenings = single.pieces.ends
            else:
                pieces = single.pieces
                regimes = widenings = [0, n]
            located, least = scores(untamed), _HALF_A_STEP  # taming may have hidden the change
    cuts, pieces = _timed(located, times, pieces, widenings, least, level.inflation)

    return Outline(
        cuts=cuts,
        pieces=pieces,
        regimes=regimes,
        period=period,
        step=step,
        faults=faults,
        near=near,
        calm=calm,
        unit=unit,
        acyclic=x,
        rest=residuals(x, times, pieces),
    )


def _standard(values: Floats) -> tuple[Floats, float, float]:
    """The values with the mean 0 and the variance 1, and their own mean and standard deviation."""
    extent = float(values.max() - values.min())
    x, mean = centred(values, values.item(0), extent)
    deviation = sqrt(float(x.dot(x)) / len(x))
    return (x / deviation, mean, extent * deviation) if extent else (x, mean, 1.0)


def _timed(
    x: Floats, times: Floats, level: Pieces, regimes: list[int], least: float, inflation: float
) -> tuple[list[PhaseStart], Pieces]:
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
        PhaseStart(timing, end in of_level, end in of_spread)
        for timing, end in zip(found, ends[1:-1], strict=True)
    ]
    return cuts, Pieces([0, *(timing.best for timing in found), n], sloped)
