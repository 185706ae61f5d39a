"""Cycles: Fisher's test on the periodogram, against a background of correlated noise."""

from functools import lru_cache
from math import cos, expm1, log, log1p, pi, sin
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._base.arrays import Bits, Floats, Positions
from ..._base.sample import median_of_sorted
from .outliers import marked_runs

# These move "Single changes": −1.5 sd on 31–70, which is then told as a cycle.
FEW_TURNS = 1.9  # a cycle that is seen less often than this
_DOMINANT_SHARE = 0.8  # must explain this share of the variance

# These move "Outliers and cycles": a cycle of amplitude 1.2 sd.
_FALSE_NOTE_RATE = 0.01
_TRIALS_PER_VALUE = 1.5  # as many independent frequencies as the fine grid amounts to
_OVERSAMPLING = 2.5  # the least length of the transform, over that of the series
_RED_NOISE = 0.3  # a correlation that shapes the background
_MIN_PROMINENCE = 1.2  # of a peak in red noise, over what white noise would need
_NEAR_BINS = 1.2  # a peak is set against the Fourier frequencies from this far away
_FAR_BINS = 4  # to this far
_QUICK_LOOK_POWER = 0.8  # the share of a peak's power that `_is_white` is sure to see
# Moves "Outliers and cycles": exponential.
_QUICK_LOOK_SPAN = 150  # observations, up to which `_is_white` is asked

# These move no row: see test_cycles.py.
_MIN_LENGTH = 10  # values
_MIN_TURNS = 1.4
_SPARSE = 1.5  # observations for each value, from which the gaps are closed up
_MIN_WAITS = 4  # between outliers that come like clockwork
_EQUAL_WAITS = 0.8  # the share of those that are equal
_MAX_CORRELATION = 0.98  # of the background, whose spectrum has a pole at 1
_FIT_ROUNDS = 4


class _Grid(NamedTuple):
    """The frequencies `first / size` to a half, for n values over `span` observations."""

    n: int
    span: int
    size: int
    first: int
    critical_log: float  # minus the log of the chance that one frequency may have
    white_share: float  # the share of the variance that this takes in white noise


def find_period(
    centred: Floats, entries: Positions | None, squares: float, correlation: float
) -> float | None:
    """The period of a clear cycle in values without outliers, or None.

    `squares` and `correlation` come from `squares_and_correlation`.
    `entries` places them in time, from 0.
    """
    n = len(centred)
    if n < _MIN_LENGTH or not squares:
        return None
    placed = centred
    if entries is not None and entries.item(-1) >= _SPARSE * n:
        # With so many gaps, their own rhythm would echo through the periodogram.
        period = find_period(centred, None, squares, correlation)
        return period and period * median_of_sorted(np.sort(np.diff(entries)).astype(np.float64))
    if entries is not None and entries.item(-1) >= n:
        placed = np.zeros(entries.item(-1) + 1)
        placed[entries] = centred
    grid = _grid(n, len(placed))
    if (
        correlation < _RED_NOISE
        and grid.span <= _QUICK_LOOK_SPAN
        and _is_white(placed, grid, squares)
    ):
        return None
    heights = np.abs(np.fft.rfft(placed, grid.size))
    peak = grid.first + int(heights[grid.first :].argmax())
    if not _is_clear(grid, heights, peak, squares, correlation):
        if correlation < _RED_NOISE:
            return None
        # Slow wandering can overshadow a quicker cycle.
        cosines = np.cos(np.arange(grid.first, len(heights)) * (2 * pi / grid.size))
        whitened = heights[grid.first :] ** 2 * (1 + correlation * (correlation - 2 * cosines))
        peak = grid.first + int(whitened.argmax())
        if not _is_clear(grid, heights, peak, squares, correlation):
            return None
    return grid.size / _interpolated_peak(heights, peak)


def period_of_outliers(is_outlier: Bits, entries: Positions) -> float | None:
    """The period of outliers that come like clockwork, as weekends do, or None."""
    waits = np.sort(np.diff(entries[[start for start, _ in marked_runs(is_outlier)]]))
    if len(waits) < _MIN_WAITS:
        return None
    usual = waits.item(len(waits) // 2)
    return float(usual) if np.count_nonzero(waits == usual) >= _EQUAL_WAITS * len(waits) else None


@lru_cache(maxsize=256)
def _grid(n: int, span: int) -> _Grid:
    size = 1 << int(_OVERSAMPLING * span).bit_length()
    critical_log = log(_TRIALS_PER_VALUE * span / _FALSE_NOTE_RATE)
    white_share = -expm1(-2 * critical_log / (n - 3))
    return _Grid(n, span, size, int(_MIN_TURNS * size / span), critical_log, white_share)


def _is_white(placed: Floats, grid: _Grid, squares: float) -> bool:
    """A first look, which settles most short series in a third of the time of a transform.

    Its frequencies are fewer, and between them a peak can lose a fifth of its power.
    """
    heights = np.abs(_waves(grid.span).dot(placed.astype(np.float32)).view(np.complex64))
    top = heights.item(heights.argmax())
    return bool(2 * top * top < _QUICK_LOOK_POWER * grid.white_share * grid.n * squares)


@lru_cache(maxsize=32)
def _waves(span: int) -> NDArray[np.float32]:
    """A cosine and a sine in turn, at the Fourier frequencies and halfway between them."""
    angles = np.outer(np.arange(2, span + 1) * (pi / span), np.arange(span)).astype(np.float32)
    return np.stack((np.cos(angles), np.sin(angles)), axis=1).reshape(-1, span)


def _is_clear(grid: _Grid, heights: Floats, peak: int, squares: float, correlation: float) -> bool:
    n, span, size = grid.n, grid.span, grid.size
    angle = 2 * pi * peak / size
    # Near the periods 2 and infinity, the sine and the cosine are no longer independent.
    overlap = 1.0 if 2 * peak == size else abs(sin(span * angle) / (span * sin(angle)))
    share = min(2 * heights.item(peak) ** 2 / (n * squares * (1 + overlap)), 0.999)
    if peak * span < FEW_TURNS * size and share < _DOMINANT_SHARE:
        return False
    background = _background(angle, (correlation - share * cos(angle)) / (1 - share))
    if (n - 3) / 2 * log1p(share / (1 - share) / background) <= grid.critical_log:
        return False
    # Smoothed noise has a broader spectrum than that background, but no sharp peak.
    return (
        correlation < _RED_NOISE
        or _prominence(heights, peak, size / span) > _MIN_PROMINENCE * grid.critical_log
    )


def _prominence(heights: Floats, peak: int, bin_width: float) -> float:
    """A peak's power over the usual power at the three Fourier frequencies on either side."""
    near, far = round(_NEAR_BINS * bin_width), round(_FAR_BINS * bin_width)
    around = np.concatenate(
        (heights[max(peak - far, 0) : max(peak - near, 0)], heights[peak + near : peak + far])
    )
    return heights.item(peak) ** 2 * log(2) / max(median_of_sorted(np.sort(around)) ** 2, 1e-30)


def _background(angle: float, correlation: float) -> float:
    """The spectrum of first-order autoregressive noise, where that of white noise is 1."""
    rho = min(max(correlation, 0.0), _MAX_CORRELATION)
    height = (1 - rho * rho) / (1 + rho * (rho - 2 * cos(angle)))
    return height if rho >= _RED_NOISE else max(height, 1.0)


def _interpolated_peak(heights: Floats, peak: int) -> float:
    """The top of the parabola through a peak and its neighbours."""
    if peak == len(heights) - 1:
        return peak
    left, top, right = heights.item(peak - 1), heights.item(peak), heights.item(peak + 1)
    if top <= max(left, right):
        return peak
    return peak + (right - left) / (2 * (2 * top - left - right))


def fit_wave(x: Floats, times: Floats, period: float, harmonics: int) -> tuple[float, Floats]:
    """The period near the given one, and the wave of that period, that fit `x` beside a line."""
    span = times.item(-1) - times.item(0)
    angle, scaled = 2 * pi / period, times / span
    orders = np.arange(1, harmonics + 1)
    turning = np.zeros(len(x))  # how the wave changes with its frequency, for Gauss and Newton
    for _ in range(_FIT_ROUNDS):
        angles = np.outer(orders * angle, times)
        cosines, sines = np.cos(angles), np.sin(angles)
        terms = np.vstack((cosines, sines, np.ones(len(x)), scaled, turning))
        weights = np.linalg.solve(terms @ terms.T + 1e-9 * np.eye(len(terms)), terms @ x)
        of_cosines, of_sines = weights[:harmonics], weights[harmonics:-3]
        angle += min(max(weights.item(-1), -1.0), 1.0) / span
        wave = of_cosines @ cosines + of_sines @ sines + weights.item(-1) * turning
        turning = scaled * ((orders * of_sines) @ cosines - (orders * of_cosines) @ sines)
    return max(2 * pi / angle, 2.0), wave
