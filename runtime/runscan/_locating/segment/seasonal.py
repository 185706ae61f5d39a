"""Whether a series is better told with a cycle than by its levels and lines alone."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats, Positions
from ..estimate.autocorrelation import lag1_correlation, squares_and_correlation
from ..estimate.periodogram import FEW_TURNS, find_period, fit_wave
from .mean_and_trend import WANDERING_INFLATION, Fit, segment_mean_and_trend
from .partition import Partition, residuals

# These move "Outliers and cycles": a cycle of amplitude 1.2 sd.
_MAX_HARMONICS = 8
_MANY_TURNS = 3.5  # for a wave to take any shape but a sine's
_SINE_PARAMETERS = 3  # amplitude, phase and period
_MIN_PRESENCE = 0.3  # the share of its amplitude that a wave must show in each third of the series

# These move no row: see test_cycles.py.
# A wave with harmonics can pass for regular steps or tool changes. So it is charged this many
# parameters more, and one for each segment that it would replace.
_HARMONICS_PENALTY = 12
_VALUES_PER_HARMONIC = 8
_PERIOD_SLACK = 0.02  # in harmonics: an estimated period of 3.99 has two, as 4 does
_EXACT_FIT = 0.0025  # of the wave's variance: residuals under this are as good as none
_TREND_LEAVES = 0.6  # a line that leaves less of the variance is a trend


class Season(NamedTuple):
    """A cycle, and the partition of the series without its wave."""

    period: float
    wave: Floats
    level: Fit


def find_season(x: Floats, times: Floats, entries: Positions, level: Fit) -> Season | None:
    n, span, count = len(x), entries.item(-1) + 1, len(level.partition.sloped)
    for source, period in _candidates(x, times, entries, level):
        shapes = [(1, _SINE_PARAMETERS)]  # harmonics, and the parameters that they are charged
        harmonics = _harmonics(period, n)
        if harmonics > 1 and span >= _MANY_TURNS * period:
            shapes.insert(0, (harmonics, 2 * harmonics + _HARMONICS_PENALTY + count))
        for harmonics, parameters in shapes:
            exact, wave = fit_wave(source, times, period, harmonics)
            if not _persists(source, wave):
                continue
            without = segment_mean_and_trend(x - wave, times)
            is_simpler = source is level.resid or len(without.partition.sloped) < count
            # Any smooth curve has a few turns: then the wave must leave only noise, or nothing.
            is_exact = without.resid.var() < _EXACT_FIT * wave.var()
            is_plain = without.inflation < WANDERING_INFLATION or is_exact
            is_better = _prediction_error(without, parameters) < _prediction_error(level, 0)
            if is_simpler and is_better and (is_plain or span >= _MANY_TURNS * period):
                return Season(exact, wave, without)
    return None


def _harmonics(period: float, n: int) -> int:
    return min(_MAX_HARMONICS, int(period / 2 + _PERIOD_SLACK), n // _VALUES_PER_HARMONIC)


def _candidates(
    x: Floats, times: Floats, entries: Positions, level: Fit
) -> Iterator[tuple[Floats, float]]:
    """The segments may have traced a slow cycle, or have left a quick one in their residuals."""
    n, span, count = len(x), entries.item(-1) + 1, len(level.partition.sloped)
    sources = [(level.resid, FEW_TURNS * count)]
    if count > 2:
        unsloped = residuals(x, times, Partition([0, n], [True]))
        is_trend = float(unsloped.dot(unsloped)) < _TREND_LEAVES * n
        sources.insert(0, (unsloped, _MANY_TURNS) if is_trend else (x, 0.0))
    for source, fewest_turns in sources:
        period = find_period(source, entries, *squares_and_correlation(source))
        # What lines leave of a curve also rises and falls, once or twice for each line.
        if period and (span >= fewest_turns * period or level.partition.is_unchanged):
            yield source, period


def _persists(source: Floats, wave: Floats) -> bool:
    """Whether the wave shows in each third of the series, as the ripples of one event do not."""
    for own, part in zip(np.array_split(source, 3), np.array_split(wave, 3), strict=True):
        shape = part - part.mean()
        if own.dot(shape) < _MIN_PRESENCE * shape.dot(shape):
            return False
    return True


def _prediction_error(fit: Fit, more_parameters: int) -> float:
    """What the value before cannot foretell of a residual, raised for each parameter fitted."""
    parameters = 2 * len(fit.partition.sloped) + sum(fit.partition.sloped) + more_parameters
    innovations = float(fit.resid.dot(fit.resid)) * (1 - max(lag1_correlation(fit.resid), 0.0) ** 2)
    return innovations * (1 + 2 * parameters / len(fit.resid))
