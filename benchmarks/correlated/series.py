"""Seeded synthetic series whose noise has a memory. Rows are series; sizes are in its own sd."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Shape = tuple[int, int]
Noise = Callable[[Generator, Shape], Floats]

_SETTLING = 600


def _filtered(shocks: Floats, *weights: float) -> Floats:
    x = np.ascontiguousarray(shocks.T)
    for t in range(len(weights), len(x)):
        x[t] += sum(weight * x[t - lag] for lag, weight in enumerate(weights, 1))
    return np.asarray(x[_SETTLING:].T / x[200:].std())


def autoregression(rng: Generator, shape: Shape, *weights: float) -> Floats:
    """It has settled, and has the variance 1."""
    return _filtered(rng.normal(size=(shape[0], shape[1] + _SETTLING)), *weights)


def _held(rng: Generator, shape: Shape) -> Floats:
    rows, n = shape
    return np.repeat(autoregression(rng, (rows, n // 3 + 1), 0.4), 3, axis=1)[:, :n]


NOISES: dict[str, Noise] = {
    "independent": lambda rng, shape: rng.normal(size=shape),
    "mild": lambda rng, shape: autoregression(rng, shape, 0.4),
    "strong": lambda rng, shape: autoregression(rng, shape, 0.85),
    "slow under noise": lambda rng, shape: (
        (autoregression(rng, shape, 0.9) + rng.normal(size=shape)) / 2**0.5
    ),
    "control loop": lambda rng, shape: autoregression(rng, shape, 1.6, -0.72),
    "skewed": lambda rng, shape: np.exp(0.6 * autoregression(rng, shape, 0.7)) / 0.788 - 1.52,
    "held readings": _held,
    "coarse gauge": lambda rng, shape: np.round(1.5 * autoregression(rng, shape, 0.7)) / 1.5,
}

CHANGES: dict[str, Callable[[Floats, Floats], Floats]] = {  # `at` runs from 0 to 1
    "step 2": lambda y, at: y + 2 * (at >= 0.6),
    "step 6": lambda y, at: y + 6 * (at >= 0.75),
    "excursion 4": lambda y, at: y + 4 * ((at >= 0.3) & (at < 0.5)),
    "drift 4": lambda y, at: y + 4 * at,
    "spread x3": lambda y, at: y * np.where(at >= 0.5, 3, 1),
}


def finished(n: int, seed: int, reps: int) -> Iterator[tuple[str, str | None, Floats]]:
    """The noise, the change or None, and the rows."""
    rng = np.random.default_rng([seed, n])
    for noise, make in NOISES.items():
        yield noise, None, make(rng, (reps, n))
        for change, apply in CHANGES.items():
            yield noise, change, apply(make(rng, (reps, n)), np.arange(n) / n)


def _slow(rng: Generator, shape: Shape, share: float = 0.1) -> Floats:
    """Its reach is this share of the series."""
    x, fading = rng.normal(size=shape[::-1]), np.exp(-1 / (share * shape[1]))
    for t in range(1, len(x)):
        x[t] = fading * x[t - 1] + np.sqrt(1 - fading**2) * x[t]
    return x.T


def _held_at_random(rng: Generator, y: Floats, chance: float) -> Floats:
    places = np.where(rng.random(y.shape) < chance, np.arange(y.shape[1]), 0)
    return np.take_along_axis(y, np.maximum.accumulate(places, axis=1), axis=1)


def _moving_average(y: Floats, width: int) -> Floats:
    sums = y.cumsum(axis=1)
    return np.asarray(sums[:, width:] - sums[:, :-width])


def _oscillation(rng: Generator, shape: Shape) -> Floats:
    phases = rng.random((shape[0], 1)) + 4 * np.arange(shape[1]) / shape[1]
    return np.sin(2 * np.pi * phases) + 0.7 * autoregression(rng, shape, 0.3)


def _with_gaps(rng: Generator, shape: Shape) -> Floats:
    y = autoregression(rng, shape, 1.6, -0.72)
    y[:, rng.random(shape[1]) < 0.05] = np.nan
    y[:, shape[1] // 2 : 6 * shape[1] // 10] = np.nan
    return y


#: Stable too, but unlike any one model of the chart's family.
HARDER: dict[str, Noise] = {
    "three time scales": lambda rng, shape: (
        autoregression(rng, shape, 0.3) + _slow(rng, shape, 0.03) + _slow(rng, shape)
    ),
    "control loop on a slow swell": lambda rng, shape: (
        autoregression(rng, shape, 1.6, -0.72) + _slow(rng, shape)
    ),
    "smoothed (ARMA)": lambda rng, shape: _moving_average(
        autoregression(rng, (shape[0], shape[1] + 5), 0.7), 5
    ),
    "four cycles under noise": _oscillation,
    "a reach of two thirds of a block": lambda rng, shape: _slow(rng, shape, 0.007),
    "negative correlation": lambda rng, shape: autoregression(rng, shape, -0.7),
    "heavy-tailed shocks": lambda rng, shape: _filtered(
        rng.standard_t(3, (shape[0], shape[1] + _SETTLING)), 0.8
    ),
    "control loop with such shocks": lambda rng, shape: _filtered(
        rng.standard_t(3, (shape[0], shape[1] + _SETTLING)), 1.6, -0.72
    ),
    "slow, with spikes": lambda rng, shape: _slow(rng, shape) + 0.2 * rng.standard_t(2, shape),
    "slow and skewed": lambda rng, shape: np.exp(_slow(rng, shape)),
    "slow, on a coarse gauge": lambda rng, shape: np.round(1.5 * _slow(rng, shape)),
    "a gauge in steps of 1.4 sd": lambda rng, shape: np.round(
        0.7 * autoregression(rng, shape, 0.9)
    ),
    "at a floor half the time": lambda rng, shape: np.maximum(autoregression(rng, shape, 0.85), 0),
    "held at random": lambda rng, shape: _held_at_random(rng, autoregression(rng, shape, 0.8), 0.4),
    "held at random, coarse": lambda rng, shape: np.round(
        1.5 * _held_at_random(rng, autoregression(rng, shape, 0.8), 0.4)
    ),
    "wandering spread": lambda rng, shape: (
        autoregression(rng, shape, 0.5) * np.exp(0.3 * autoregression(rng, shape, 0.9))
    ),
    "control loop with gaps": _with_gaps,
}

#: Stationary, but slower than the chart takes as stable.
TOO_SLOW: dict[str, Noise] = {
    "a reach of a third of the series": lambda rng, shape: _slow(rng, shape, 1 / 3),
}
