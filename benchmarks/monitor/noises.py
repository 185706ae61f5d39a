"""Stable noises with a memory. Rows are series, with a standard deviation of about 1."""

from collections.abc import Callable

import numpy as np

from .streams import Floats

Rng = np.random.Generator
Shape = tuple[int, int]
Noise = Callable[[Rng, Shape], Floats]


def filtered(rng: Rng, shape: Shape, *weights: float, tails: float | None = None) -> Floats:
    """An autoregression that has settled. With `tails`, its shocks follow Student's t."""
    size = shape[1] + 600, shape[0]
    x = rng.normal(size=size) if tails is None else rng.standard_t(tails, size)
    for t in range(len(weights), len(x)):
        x[t] += sum(weight * x[t - lag] for lag, weight in enumerate(weights, 1))
    return np.asarray(x[600:].T / x[200:].std())


def _held(x: Floats, hold: int) -> Floats:
    return np.repeat(x, hold, axis=1)[:, : x.shape[1]]


def _held_irregularly(rng: Rng, x: Floats) -> Floats:
    return np.take_along_axis(x, (rng.random(x.shape) < 0.3).cumsum(axis=1) % x.shape[1], axis=1)


def _mixed(rng: Rng, shape: Shape, *memories: tuple[float, ...]) -> Floats:
    parts = [filtered(rng, shape, *weights) for weights in memories]
    return np.asarray(np.sum(parts, axis=0) / len(parts) ** 0.5)


USUAL: dict[str, Noise] = {
    "independent": lambda rng, shape: rng.normal(size=shape),
    "mild": lambda rng, shape: filtered(rng, shape, 0.4),
    "strong": lambda rng, shape: filtered(rng, shape, 0.85),
    "slow under noise": lambda rng, shape: _mixed(rng, shape, (0.9,), (0,)),
    "control loop": lambda rng, shape: filtered(rng, shape, 1.6, -0.72),
    "skewed": lambda rng, shape: np.exp(0.6 * filtered(rng, shape, 0.7)) / 0.788 - 1.52,
    "held readings": lambda rng, shape: _held(filtered(rng, shape, 0.4), 3),
    "coarse gauge": lambda rng, shape: np.round(1.5 * filtered(rng, shape, 0.7)) / 1.5,
}

HARDER: dict[str, Noise] = {
    "three time scales": lambda rng, shape: _mixed(rng, shape, (0,), (0.7,), (0.98,)),
    "very slow": lambda rng, shape: filtered(rng, shape, 0.97),
    "ringing loop": lambda rng, shape: filtered(rng, shape, 1.85, -0.94),
    "slow loop under noise": lambda rng, shape: _mixed(rng, shape, (1.93, -0.94), (0,)),
    "heavy tails": lambda rng, shape: filtered(rng, shape, 0.8, tails=3),
    "bursts": lambda rng, shape: (
        filtered(rng, shape, 0.5) * np.exp(0.3 * filtered(rng, shape, 0.9)) / 1.094
    ),
    "irregular holds": lambda rng, shape: _held_irregularly(rng, filtered(rng, shape, 0.5)),
    "held, slow under noise": lambda rng, shape: _held(_mixed(rng, shape, (0.9,), (0,)), 5),
    "gaps": lambda rng, shape: np.where(
        rng.random(shape) < 0.2, np.nan, filtered(rng, shape, 1.6, -0.72)
    ),
    "cycle under noise": lambda rng, shape: (
        np.sin(np.arange(shape[1]) / 8 + 7 * rng.random((shape[0], 1))) + rng.normal(0, 0.7, shape)
    ),
    "very coarse and slow": lambda rng, shape: np.round(filtered(rng, shape, 0.95)),
    "coarse with jitter": lambda rng, shape: (
        np.round(filtered(rng, shape, 0.9)) + 0.02 * rng.normal(size=shape)
    ),
}
