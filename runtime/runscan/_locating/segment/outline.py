"""The outline of a series that has signalled: where its level, drift and spread change."""

from bisect import bisect
from collections.abc import Collection
from math import sqrt
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Bits, Floats, Positions
from ..estimate.autocorrelation import centred
from ..estimate.gauge_step import step_of
from ..estimate.held_readings import flicker_variance
from ..estimate.normal_scores import normal_scores
from .change_times import PhaseStart, time_changes
from .flat_stretches import flat_edges, search_pieces
from .gross_gaps import ClosedGaps, close_gross_gaps
from .mean_and_trend import CURVE_TOLERANCE, Fit, segment_mean_and_trend
from .partition import Partition, centred_times, residuals
from .reweighting import refit_with_spread
from .seasonal import find_season
from .single_change import best_single_change
from .swings import join_swings
from .winsorize import winsorize

# A change of spread is hard to time, so one near a change of level is the same event.
# These move "Curves and wandering": exponential growth.
_SAME_EVENT_PARTS = 10  # near is within one part in so many of the series,
_SAME_EVENT_MAX = 25  # and within this many values

# These move no row: see test_outline.py.
_SAME_EVENT_MIN = 5  # values that are always near
_MIN_SCORE_RESIDUAL = 0.3  # stands for half a gauge step among normal scores
_MIN_STRENGTH_BESIDE_CYCLE = 12.0  # z squared of a faint change, where a cycle explains the signal


class Outline(NamedTuple):
    """The phases in positions, and the series as the search saw it."""

    cuts: list[PhaseStart]
    partition: Partition
    regimes: list[int]  # the ends of the stretches of one spread
    period: float | None
    step: float  # of the gauge
    faults: Bits  # the values beyond a gross gap that are no phase
    narrowed: Floats  # the values with such gaps closed
    winsorized: Floats  # and with lone outliers pulled in
    unit: float  # their standard deviation, in which the next two are measured
    deseasonalized: Floats  # centred, and without the cycle
    resid: Floats  # without the cycle and the phases


class Prepared(NamedTuple):
    """The series as the steps hand it on. From the third on, `x` and `raw` are without a cycle."""

    x: Floats  # winsorized, less `centre`, over `unit`
    raw: Floats
    centre: float
    unit: float
    step: float
    gaps: ClosedGaps
    winsorized: Floats
    flicker: float = 0.0  # the `flicker_variance` of `x`
    period: float | None = None

    @property
    def is_all_cycle(self) -> bool:
        return self.period is not None and float(self.x.dot(self.x)) < CURVE_TOLERANCE * len(self.x)

    @property
    def min_residual(self) -> float:
        """Within half a gauge step, a residual only tells where the level lies between marks."""
        return 1.0 if self.is_all_cycle else min(self.step / 2, self.unit) / self.unit


class _Changes(NamedTuple):
    """The changes before they are timed, and the values `x` to time them on."""

    of_level: Partition
    of_spread: list[int]  # the ends of the stretches that are told to differ in spread
    regimes: list[int]  # and of those within which residuals are compared
    x: Floats
    min_residual: float


def outline(values: Floats, ordered: Floats, entries: Positions, sides: Collection[str]) -> Outline:
    """The steps of docs/technical/phases.md.

    `entries` places the values in time. `sides` are those of the charts that signalled.
    """
    times = centred_times(entries)
    series = winsorize_outliers(values, ordered)
    if edges := flat_edges(series.winsorized):
        cuts, partition = search_pieces(series.gaps.values, times, edges, _search_piece)
        return outline_of(series, times, cuts, partition)
    level = segment_mean_and_trend(series.x, times, least=series.flicker)
    series, level = _remove_cycle(series, times, entries, level)
    level, changes = _add_spread_changes(series, times, level, sides, ordered.item(0) >= 0)
    changes = _faint_change(series, times, changes, sides) or changes
    cuts, partition = _time_phase_starts(changes, times, level.inflation)
    regimes, count = changes.regimes, len(cuts)
    if series.period is None:
        cuts, partition = join_swings(series.x, times, cuts, partition)
    return outline_of(series, times, cuts, partition, regimes if len(cuts) == count else None)


def outline_of(
    series: Prepared,
    times: Floats,
    cuts: list[PhaseStart],
    partition: Partition,
    regimes: list[int] | None = None,
) -> Outline:
    """Unless they are given, the regimes end at the changes of spread."""
    return Outline(
        cuts=cuts,
        partition=partition,
        regimes=regimes or [0, *(cut.timing.best for cut in cuts if cut.of_spread), len(times)],
        period=series.period,
        step=series.step,
        faults=series.gaps.faults,
        narrowed=series.gaps.values,
        winsorized=series.winsorized,
        unit=series.unit,
        deseasonalized=series.x,
        resid=residuals(series.x, times, partition),
    )


def _search_piece(values: Floats, times: Floats) -> tuple[list[PhaseStart], Partition]:
    piece = winsorize_outliers(values, np.sort(values))
    x = piece.x
    level = segment_mean_and_trend(x, times, least=piece.flicker)
    level, changes = _add_spread_changes(piece, times, level, (), is_positive=False)
    return join_swings(x, times, *_time_phase_starts(changes, times, level.inflation))


def winsorize_outliers(values: Floats, ordered: Floats) -> Prepared:
    step = step_of(values, ordered)
    gaps = close_gross_gaps(values, ordered, step)
    winsorized = winsorize(gaps.values, step)
    x, centre, unit = _standardize(winsorized)
    flicker = flicker_variance(x, step / unit)
    return Prepared(x, values, centre, unit, step, gaps, winsorized, flicker)


def _standardize(values: Floats) -> tuple[Floats, float, float]:
    """The values with the mean 0 and the variance 1, and their own mean and standard deviation."""
    extent = float(values.max() - values.min())
    x, mean = centred(values, values.item(0), extent)
    deviation = sqrt(float(x.dot(x)) / len(x))
    return (x / deviation, mean, extent * deviation) if extent else (x, mean, 1.0)


def _remove_cycle(
    series: Prepared, times: Floats, entries: Positions, level: Fit
) -> tuple[Prepared, Fit]:
    season = find_season(series.x, times, entries, level)
    if season is None:
        return series, level
    x, raw = series.x - season.wave, series.raw - series.unit * season.wave
    return series._replace(x=x, raw=raw, period=season.period), season.level


def _add_spread_changes(
    series: Prepared, times: Floats, level: Fit, sides: Collection[str], is_positive: bool
) -> tuple[Fit, _Changes]:
    # A spread that followed the level would leave a far phase no weight.
    may_follow = is_positive and series.period is None and not series.gaps.has_far_phase
    zero = -series.centre / series.unit if may_follow else None
    min_residual = series.min_residual
    level, regimes = refit_with_spread(
        series.x, times, level, min_residual, zero, sides, series.flicker
    )
    return level, _Changes(level.partition, regimes, regimes, series.x, min_residual)


def _faint_change(
    series: Prepared, times: Floats, found: _Changes, sides: Collection[str]
) -> _Changes | None:
    """Where the search has found no more than one change of spread, the best single change."""
    spread_changes = len(found.regimes) - 2
    if not found.of_level.is_unchanged or spread_changes > 1 or series.is_all_cycle:
        return None
    single = best_single_change(series.raw, series.x, times, sides, spread_changes > 0)
    if single is None or (series.period and single.strength <= _MIN_STRENGTH_BESIDE_CYCLE):
        return None
    # Winsorizing may have hidden the change, so it is timed on the ranks of the raw values.
    found = found._replace(x=normal_scores(series.raw), min_residual=_MIN_SCORE_RESIDUAL)
    if single.of_spread:
        return found._replace(of_spread=single.partition.ends)
    whole = [0, len(series.x)]
    return found._replace(of_level=single.partition, of_spread=whole, regimes=whole)


def _time_phase_starts(
    changes: _Changes, times: Floats, inflation: float
) -> tuple[list[PhaseStart], Partition]:
    """The changes of both kinds in one partition, each moved to its likeliest place."""
    partition, of_level, of_spread = merged_changes(changes.of_level, changes.of_spread)
    min_residual = changes.min_residual if any(of_spread) else None
    found = time_changes(changes.x, times, partition, min_residual, inflation)
    ends = [0, *(timing.best for timing in found), len(times)]
    return list(map(PhaseStart, found, of_level, of_spread)), Partition(ends, partition.sloped)


def merged_changes(
    level: Partition, regimes: list[int], block: int = 0
) -> tuple[Partition, list[bool], list[bool]]:
    """One partition, and for each cut whether the level and the spread change there.

    The cuts are known to within a `block` of values.
    """
    n, of_level, of_spread = level.ends[-1], level.ends[1:-1], set()
    reach = max(_SAME_EVENT_MIN, min(n // _SAME_EVENT_PARTS, _SAME_EVENT_MAX), 3 * block)
    for cut in regimes[1:-1]:
        nearest = min(of_level, key=lambda other: abs(other - cut), default=-n)
        of_spread.add(nearest if abs(nearest - cut) <= reach else cut)
    ends = sorted(of_spread.union(level.ends))
    sloped = [level.sloped[bisect(level.ends, start) - 1] for start in ends[:-1]]
    cuts = ends[1:-1]
    return Partition(ends, sloped), [c in of_level for c in cuts], [c in of_spread for c in cuts]
