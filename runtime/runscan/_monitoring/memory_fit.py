"""Measuring a baseline's memory, once. A later release may do it better: files keep their own.

The constants are set by the run lengths and delays of benchmarks/monitor/memory.py.
"""

from math import ceil, sqrt
from statistics import NormalDist

import numpy as np

from .._base.arrays import Floats, Positions
from .._locating.estimate.normal_scores import normal_scores
from .._results.memory import Memory
from .forecast import fit_forecast

FEWEST_READINGS = 50
_READINGS_BESIDES, _SPANS_NEEDED = 40, 5
_FEWEST_TO_FIT = 12

_SCORES = np.array([-2.0, -1.0, 0.0, 1.0, 2.0])
_SHARES = [NormalDist().cdf(score) for score in _SCORES]
_FENCE = 1.5  # beyond the outer quantiles, in their distances from the median: 5 sd if normal
_BEND_PENALTY = 10.0  # deviance that a broken line must gain over a straight one
# A baseline of few spans has not shown its whole range, so "far" lies further out.
_FAR, _FAR_PER_SPAN, _MOST_SPAN = 3.1, 6.0, 0.125
_MARGIN, _MARGIN_FOR_MEMORY = 0.40, 0.08
_BURST_LAGS, _BURST_SLACK, _MOST_BURST = 12, 1.3, 3.0
_DIGITS = 4  # so that the last bits of a machine's linear algebra do not reach the file


def fit_memory(values: Floats, spacing: int, key: int) -> Memory | None:
    """None if there are too few readings to fit anything."""
    hold = _hold(values)
    readings = _readings(values, hold)
    if len(readings) < _FEWEST_TO_FIT:
        return None
    step = _gauge_step(readings)
    draws = np.asarray(np.random.PCG64(key).random_raw(len(readings))) / 2.0**64 - 0.5
    spread = _without_outliers(readings + step * draws)
    knots, scores = _broken_line(spread)
    scored = _through(spread, knots, scores)
    forecast = fit_forecast(scored)
    errors = forecast.errors
    blur = _blur(errors)
    far = _FAR * (1 + _FAR_PER_SPAN * min(forecast.span / len(readings), _MOST_SPAN))
    margin = _MARGIN + _MARGIN_FOR_MEMORY * max(1 - forecast.gain, 0.0)
    raised = (1 + margin) * _burstiness(errors + blur * draws[: len(errors)])
    needed = max(FEWEST_READINGS, _READINGS_BESIDES + _SPANS_NEEDED * forecast.span)
    return Memory(
        hold=hold,
        spacing=spacing,
        step=step,
        knots=tuple(knots.tolist()),
        scores=tuple(scores.tolist()),
        weights=tuple(forecast.weights.round(_DIGITS).tolist()),
        decay=forecast.decay,
        slow_weight=round(forecast.slow_weight, _DIGITS),
        blur=round(blur, _DIGITS),
        widening=round(max(float(scored.std()) / max(float(errors.std()), 1e-3), 1.0), 2),
        far_below=round(min(-far, float(np.quantile(scored, 0.005))), 2),
        far_above=round(max(far, float(np.quantile(scored, 0.995))), 2),
        margin=round(100 * raised) - 100,
        needed=ceil(round(needed * len(values) / len(readings), _DIGITS)),
    )


def _hold(values: Floats) -> int:
    """How many equal values in a row may be one reading.

    A coarse gauge repeats itself too, but it also comes back to the value before the last. There
    only the shortest runs tell the hold.
    """
    starts, lengths = _runs(values)
    if len(starts) < _FEWEST_TO_FIT or len(starts) > 0.9 * len(values):
        return 1
    changed = values[starts]
    is_coarse = np.mean(changed[2:] == changed[:-2]) > 0.1
    return int(np.quantile(lengths[1:-1], 0.2 if is_coarse else 0.98, method="higher"))


def _runs(values: Floats) -> tuple[Positions, Positions]:
    starts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
    return starts, np.diff(starts, append=len(values))


def _readings(values: Floats, hold: int) -> Floats:
    starts, lengths = _runs(values)
    return np.repeat(values[starts], -(-lengths // hold))


def _gauge_step(readings: Floats) -> float:
    distinct = np.unique(readings)
    if len(distinct) == 1:  # any other value is then far outside
        return 1e-9 * (abs(float(distinct[0])) or 1.0)
    if len(distinct) >= 0.9 * len(readings):
        return 0.0
    # A step so fine that floats cannot divide it would leave the ties as they are.
    finest = 64 * float(np.spacing(abs(np.median(readings))))
    return max(float(np.quantile(np.diff(distinct), 0.5, method="lower")), finest)


def _without_outliers(readings: Floats) -> Floats:
    """One wild value would hide the memory from least squares."""
    low, middle, high = np.quantile(readings, _SHARES[::2], method="nearest")
    least, most = low - _FENCE * (middle - low), high + _FENCE * (high - middle)
    kept: Floats = readings[(least <= readings) & (readings <= most)]
    return kept


def _broken_line(readings: Floats) -> tuple[Floats, Floats]:
    """Through five quantiles if the readings are clearly not normal; otherwise straight.

    A slow series has a lumpy histogram by chance, and bends would then distort its steps.
    """
    bent = np.quantile(readings, _SHARES)
    extent = float(np.ptp(readings))
    scaled = (readings - bent[2]) / extent
    mean, sd = round(float(scaled.mean()), 9), round(float(scaled.std()), 9)
    lines = [(bent[2] + extent * (mean + sd * _SCORES[[0, -1]]), _SCORES[[0, -1]]), (bent, _SCORES)]
    if np.diff(bent).min() <= 0:
        return lines[0]
    straight, broken = (_deviance(readings, *line) for line in lines)
    return lines[bool(broken + _BEND_PENALTY < straight)]


def _segments(readings: Floats, knots: Floats, scores: Floats) -> tuple[Positions, Floats]:
    """For each reading, the knot that begins its piece of the line, and that piece's slope."""
    at = knots[1:-1].searchsorted(readings, "right")
    return at, (np.diff(scores) / np.diff(knots))[at]


def _through(readings: Floats, knots: Floats, scores: Floats) -> Floats:
    at, slopes = _segments(readings, knots, scores)
    scored: Floats = scores[at] + (readings - knots[at]) * slopes
    return scored


def _deviance(readings: Floats, knots: Floats, scores: Floats) -> float:
    """Of the readings, if their scores are a normal autoregression of order 2."""
    z = _through(readings, knots, scores)
    past = np.column_stack([z[1:-1], z[:-2], np.ones(len(z) - 2)])
    errors = z[2:] - past @ np.linalg.lstsq(past, z[2:], rcond=None)[0]
    slopes = _segments(readings[2:], knots, scores)[1]
    return float(len(errors) * np.log(errors.var() + 1e-12) - 2 * np.log(slopes).sum())


def _blur(errors: Floats) -> float:
    """Where most errors are tiny beside a few jumps, their ranks would show the least misfit."""
    typical = 1.4826 * float(np.median(np.abs(errors - np.median(errors))))
    return sqrt(12 * max(float(errors.var()) - 2 * typical**2, 0.0))


def _burstiness(errors: Floats) -> float:
    """By what factor large errors that come together raise the variance of their sums."""
    sizes = normal_scores(np.abs(errors - np.median(errors)))
    lags = range(1, min(_BURST_LAGS, len(sizes)))
    shared = sum((1 - lag / _BURST_LAGS) * float(sizes[lag:] @ sizes[:-lag]) for lag in lags)
    factor = 1 + 2 * shared / (float(sizes @ sizes) or 1.0)
    chance = _BURST_SLACK * sqrt(4 * _BURST_LAGS / 3 / len(sizes))
    return min(max(factor - chance, 1.0), _MOST_BURST)
