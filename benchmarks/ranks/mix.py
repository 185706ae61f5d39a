"""A broad random mix of changes. The weights were settled on other draws from it."""

from collections.abc import Callable

import numpy as np
from scipy import stats

from ..study.model import Floats

LENGTHS = (30, 45, 70, 100, 150, 200, 300)

Rng = np.random.Generator
Shape = tuple[int, int]

# Each has the median 0, or nearly, and a bulk about as wide as the standard normal's.
_NOISES: dict[str, Callable[[Rng, Shape], Floats]] = {
    "normal": lambda rng, shape: rng.standard_normal(shape),
    "uniform": lambda rng, shape: rng.uniform(-1.7, 1.7, shape),
    "Laplace": lambda rng, shape: rng.laplace(0, 0.75, shape),
    "t(3)": lambda rng, shape: 0.7 * rng.standard_t(3, shape),
    "gamma(2)": lambda rng, shape: 0.8 * (rng.standard_gamma(2, shape) - 1.7),
    "lognormal": lambda rng, shape: 1.3 * (rng.lognormal(0, 0.7, shape) - 1),
    "outliers": lambda rng, shape: rng.normal(0, np.where(rng.random(shape) < 0.04, 6, 0.9)),
}
# Tied data is normal data, read coarsely.
_READINGS: dict[str, Callable[[Floats], Floats]] = {
    "coarse gauge": lambda y: np.rint(y + 0.3),
    "counts": lambda y: 1.0 * stats.norm.isf(stats.poisson.sf(np.arange(25), 3)).searchsorted(y),
    "rare defects": lambda y: np.where(y > 1.6, 1.0, 0.0),
}
DATA = (*_NOISES, *_READINGS)

#: How often each change occurs in the mix.
CHANGES = {
    "step": 5,
    "drift": 2,
    "short burst": 3,
    "long excursion": 3,
    "two steps": 1,
    "slow cycle": 1,
    "wider or narrower": 3,
    "wider for a while": 1,
    "step and wider": 1,
}


def changed(change: str, data: str, rng: Rng, count: int, n: int) -> Floats:
    """Series whose change has a random time, length, direction and size.

    The sizes are set so that a test that knew the change would see it at 3.5 to 6 standard errors.
    """
    noise = _NOISES.get(data, _NOISES["normal"])(rng, (count, n))
    reach = _reach(change, rng, count, n)
    size = rng.uniform(3.5, 6, (count, 1)) / np.sqrt(n * reach.var(axis=1, keepdims=True))
    sign = rng.choice([-1, 1], (count, 1)) if data != "rare defects" else 1
    if change == "wider or narrower":
        series = noise * np.exp(0.85 * sign * size * reach)
    elif change == "wider for a while":
        series = noise * np.exp(0.85 * size * reach)
    elif change == "step and wider":
        series = noise * np.exp(0.5 * size * reach) + sign * size * reach
    else:
        series = noise + sign * size * reach * (1.2 if change == "short burst" else 1)
    return _READINGS[data](series) if data in _READINGS else series


def _reach(change: str, rng: Rng, count: int, n: int) -> Floats:
    """How much of the change each observation gets."""
    time = (np.arange(n) + 0.5) / n

    def between(low: float, high: float) -> Floats:
        return rng.uniform(low, high, (count, 1))

    if change == "drift":
        ramp: Floats = np.maximum(time - np.maximum(between(-0.5, 0.75), 0), 0)
        return ramp
    if change == "slow cycle":
        return np.sin(2 * np.pi * (time * between(1, 3) + between(0, 1)))
    if change == "two steps":
        return (time > between(0.15, 0.45)) + between(-2, 1.5) * (time > between(0.55, 0.85))
    if change == "short burst":
        length = np.rint(between(3, max(5, min(n / 10, 12)))) / n
    elif change in ("long excursion", "wider for a while"):
        length = between(0.12, 0.45)
    else:
        return np.where(time > between(0.1, 0.9), 1.0, 0.0)
    start = between(0, 1) * (1 - length)
    return np.where((start < time) & (time <= start + length), 1.0, 0.0)
