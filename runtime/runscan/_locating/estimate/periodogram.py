"""Cycles: Fisher's test on the periodogram, against a background of correlated noise."""

from functools import lru_cache
from math import cos, expm1, log, log1p, pi, sin
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._base.arrays import Bits, Floats, Positions
from ..._base.sample import median_of_sorted
from .outliers import bursts

FEW_TURNS = 1.9  # a cycle that is seen less often than this
_PLAIN = 0.8  # must explain this share of the variance,
_FEWEST_TURNS = 1.4  # and still be seen this often

_SHORTEST = 10  # values
_FEWEST_WAITS = 4  # between outliers
_QUICK = 150  # observations, for `_is_white`
_FALSE_NOTES = 0.01
_CLEAR = 0.3  # a correlation that shapes the background


class _Grid(NamedTuple):
    """The frequencies `first / size` to a half, for n values over `span` observations."""

    n: int
    span: int
    size: int
    first: int
    surprise: float  # minus the log of the chance that one frequency may have
    white_share: float  # the share of the variance that this takes in white noise


def period_of(
    centred: Floats, entries: Positions | None, squares: float, correlation: float
) -> float | None:
    """The period of a clear cycle in values without outliers, or None.

    `squares` and `correlation` are their `moments`. `entries` places them in time, from 0.
    """
    n = len(centred)
    if n < _SHORTEST or not squares:
        return None
    placed = centred
    if entries is not None and entries.item(-1) >= 1.5 * n:
        # With so many gaps, their own rhythm would echo through the periodogram.
        period = period_of(centred, None, squares, correlation)
        return period and period * median_of_sorted(np.sort(np.diff(entries)).astype(np.float64))
    if entries is not None and entries.item(-1) >= n:
        placed = np.zeros(entries.item(-1) + 1)
        placed[entries] = centred
    grid = _grid(n, len(placed))
    if correlation < _CLEAR and grid.span <= _QUICK and _is_white(placed, grid, squares):
        return None
    heights = np.abs(np.fft.rfft(placed, grid.size))
    peak = grid.first + int(heights[grid.first :].argmax())
    if not _is_clear(grid, heights, peak, squares, correlation):
        if correlation < _CLEAR:
            return None
        # Slow wandering can overshadow a quicker cycle.
        cosines = np.cos(np.arange(grid.first, len(heights)) * (2 * pi / grid.size))
        whitened = heights[grid.first :] ** 2 * (1 + correlation * (correlation - 2 * cosines))
        peak = grid.first + int(whitened.argmax())
        if not _is_clear(grid, heights, peak, squares, correlation):
            return None
    return grid.size / _summit(heights, peak)


def period_of_outliers(wild: Bits, entries: Positions) -> float | None:
    """The period of outliers that come like clockwork, as weekends do, or None."""
    waits = np.sort(np.diff(entries[[start for start, _ in bursts(wild)]]))
    if len(waits) < _FEWEST_WAITS:
        return None
    usual = waits.item(len(waits) // 2)
    return float(usual) if np.count_nonzero(waits == usual) >= _PLAIN * len(waits) else None


@lru_cache(maxsize=256)
def _grid(n: int, span: int) -> _Grid:
    size = 1 << (5 * span // 2).bit_length()  # finer than the Fourier frequencies
    surprise = log(1.5 * span / _FALSE_NOTES)
    white_share = -expm1(-2 * surprise / (n - 3))
    return _Grid(n, span, size, int(_FEWEST_TURNS * size / span), surprise, white_share)


def _is_white(placed: Floats, grid: _Grid, squares: float) -> bool:
    """A first look, which settles most short series in a third of the time of a transform.

    Its frequencies are fewer, and between them a peak can lose a fifth of its power.
    """
    heights = np.abs(_waves(grid.span).dot(placed.astype(np.float32)).view(np.complex64))
    top = heights.item(heights.argmax())
    return bool(2 * top * top < 0.8 * grid.white_share * grid.n * squares)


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
    if peak * span < FEW_TURNS * size and share < _PLAIN:
        return False
    background = _background(angle, (correlation - share * cos(angle)) / (1 - share))
    if (n - 3) / 2 * log1p(share / (1 - share) / background) <= grid.surprise:
        return False
    # Smoothed noise has a broader spectrum than that background, but no sharp peak.
    return correlation < _CLEAR or _prominence(heights, peak, size / span) > 1.2 * grid.surprise


def _prominence(heights: Floats, peak: int, bin_width: float) -> float:
    """A peak's power over the usual power at the three Fourier frequencies on either side."""
    near, far = round(1.2 * bin_width), round(4 * bin_width)
    around = np.concatenate(
        (heights[max(peak - far, 0) : max(peak - near, 0)], heights[peak + near : peak + far])
    )
    return heights.item(peak) ** 2 * log(2) / max(median_of_sorted(np.sort(around)) ** 2, 1e-30)


def _background(angle: float, correlation: float) -> float:
    """The spectrum of first-order autoregressive noise, where that of white noise is 1."""
    rho = min(max(correlation, 0.0), 0.98)
    height = (1 - rho * rho) / (1 + rho * (rho - 2 * cos(angle)))
    return height if rho >= _CLEAR else max(height, 1.0)


def _summit(heights: Floats, peak: int) -> float:
    """The top of the parabola through a peak and its neighbours."""
    if peak == len(heights) - 1:
        return peak
    left, top, right = heights.item(peak - 1), heights.item(peak), heights.item(peak + 1)
    if top <= max(left, right):
        return peak
    return peak + (right - left) / (2 * (2 * top - left - right))


def wave_in(x: Floats, times: Floats, period: float, harmonics: int) -> tuple[float, Floats]:
    """The period near the given one, and the wave of that period, that fit `x` beside a line."""
    span = times.item(-1) - times.item(0)
    angle, scaled = 2 * pi / period, times / span
    orders = np.arange(1, harmonics + 1)
    turning = np.zeros(len(x))  # how the wave changes with its frequency, for Gauss and Newton
    for _ in range(4):
        angles = np.outer(orders * angle, times)
        cosines, sines = np.cos(angles), np.sin(angles)
        terms = np.vstack((cosines, sines, np.ones(len(x)), scaled, turning))
        weights = np.linalg.solve(terms @ terms.T + 1e-9 * np.eye(len(terms)), terms @ x)
        of_cosines, of_sines = weights[:harmonics], weights[harmonics:-3]
        angle += min(max(weights.item(-1), -1.0), 1.0) / span
        wave = of_cosines @ cosines + of_sines @ sines + weights.item(-1) * turning
        turning = scaled * ((orders * of_sines) @ cosines - (orders * of_cosines) @ sines)
    return max(2 * pi / angle, 2.0), wave
