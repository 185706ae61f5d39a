"""Cycles: Fisher's test on the periodogram, against a background of correlated noise."""

from math import cos, log, log1p, pi
from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats, Positions

_SHORTEST = 10  # values
_FALSE_NOTES = 0.01
_FEWEST_TURNS = 1.4
_FEW_TURNS, _PLAIN = 3.0, 0.8  # a cycle seen so few times must explain this share
_HARMONICS = 3


class Cycle(NamedTuple):
    """A period in observations, and the wave at each value."""

    period: float
    wave: Floats


def period_of(scored: Floats, entries: Positions | None, correlation: float) -> float | None:
    """The period of a clear cycle in centred scores with the given lag-1 correlation.

    `entries` places the values in time, from 0, where some are missing.
    """
    n, total = len(scored), float(scored.dot(scored))
    if n < _SHORTEST or not total:
        return None
    if entries is not None:
        scored, placed = np.zeros(entries.item(-1) + 1), scored
        scored[entries] = placed
    size = 1 << (5 * len(scored) // 2).bit_length()  # finer than the Fourier frequencies
    heights = np.abs(np.fft.rfft(scored, size))
    first = int(_FEWEST_TURNS * size / len(scored))
    peak = first + int(heights[first:].argmax())
    if correlation > 0.3:  # slow wandering would hide a quicker cycle
        angles = np.arange(first, len(heights)) * (2 * pi / size)
        whitened = heights[first:] ** 2 * (1 + correlation * (correlation - 2 * np.cos(angles)))
        near = first + int(whitened.argmax())
        start = max(near - 3, first)
        peak = start + int(heights[start : near + 4].argmax())

    # At the period 2 there is a cosine and no sine.
    parts = 1 if peak == size // 2 else 2
    share = min(parts * heights.item(peak) ** 2 / (n * total), 0.999)
    cosine = cos(2 * pi * peak / size)
    rho = min(max((correlation - share * cosine) / (1 - share), 0.0), 0.95)
    background = (1 - rho * rho) / (1 + rho * (rho - 2 * cosine))
    if rho < 0.3:
        background = max(background, 1.0)
    surprise = (n - 3) / 2 * log1p(share / (1 - share) / background)
    if surprise < log(1.5 * len(scored) / _FALSE_NOTES):
        return None
    if peak * len(scored) / size < _FEW_TURNS and share < _PLAIN:
        return None
    if parts == 1:
        return 2.0
    left, top, right = heights[peak - 1 : peak + 2].tolist()
    if top < max(left, right) or left == right:
        return size / peak
    return float(size / (peak + (right - left) / (2 * (2 * top - left - right))))


def cycle_in(x: Floats, times: Floats, period: float) -> Cycle:
    """The wave of about this period that fits `x` best, beside a line. `times` is centred."""
    span = times.item(-1) - times.item(0)
    angle, scaled = 2 * pi / period, times / span
    orders = np.arange(1, max(min(_HARMONICS, int(period / 2.2), len(x) // 12), 1) + 1)
    turning = np.zeros(len(x))  # how the wave changes with its frequency, for Gauss and Newton
    for _ in range(4):
        phases = np.outer(orders * angle, times - times.item(0) % 1)
        cosines, sines = np.cos(phases), np.sin(phases)
        terms = np.vstack((cosines, sines, np.ones(len(x)), scaled, turning))
        weights = np.linalg.solve(terms @ terms.T + 1e-9 * np.eye(len(terms)), terms @ x)
        of_cosines, of_sines = weights[: len(orders)], weights[len(orders) : -3]
        angle += min(max(weights.item(-1), -1.0), 1.0) / span
        wave = of_cosines @ cosines + of_sines @ sines + weights.item(-1) * turning
        turning = scaled * ((orders * of_sines) @ cosines - (orders * of_cosines) @ sines)
    return Cycle(max(2 * pi / angle, 2.0), wave)
