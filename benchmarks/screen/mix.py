"""Power over many kinds of change and of data, at random times and in both directions."""

from itertools import product
from math import sqrt

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from ..markdown import table
from ..study.model import NOISES, Floats, stable, stream
from .section import ALPHA, Section, flagged

LENGTHS = (40, 70, 100, 150)
DATA = (*NOISES, "counts", "coarse gauge", "outliers")

# Sizes at n = 100: in standard deviations, or for spread a factor.
_SIZES = {
    "step up": 0.9,
    "step down": -0.9,
    "drift": 1.5,
    "short burst": 2.3,
    "long excursion": 1.2,
    "wider": 2.4,
    "narrower": 1 / 2.4,
    "wider for a while": 3.0,
    "lone outlier": 6.0,
}
_LASTS = {
    "short burst": (0.04, 0.1),
    "long excursion": (0.15, 0.45),
    "wider for a while": (0.15, 0.3),
}

# Cutting a standard normal value at these points gives a Poisson(4) count.
_COUNT_EDGES = stats.norm.isf(stats.poisson.sf(np.arange(40), 4))


def measure(count: int) -> Section:
    powers = np.reshape(
        [flagged(_series(*cell, count)) for cell in product(_SIZES, LENGTHS, DATA)],
        (len(_SIZES), len(LENGTHS), len(DATA)),
    )
    means = np.hstack([powers.mean(axis=2), powers.mean(axis=1)])
    rows = [
        [change, *(f"{power:.2f}" for power in row)]
        for change, row in zip(_SIZES, means, strict=True)
    ]
    title = f"Power at α = {ALPHA} by n and by data, {count:,} series for each pair"
    return Section(table(title, ["change", *(f"n = {n}" for n in LENGTHS), *DATA], rows), [])


def _series(change: str, n: int, data: str, count: int) -> Floats:
    rng = stream("mix", change, n, data)
    series = stable(data if data in NOISES else "normal", rng, count, n)
    reach = _reach(change, rng, count, n)
    # Sizes shrink as n grows, so that power stays clear of 0 and 1 at every length.
    scale = sqrt(100 / n)
    if change.startswith(("wider", "narrower")):
        series *= _SIZES[change] ** (scale * reach)
    else:
        sign = 1 if change.startswith("step") else rng.choice([-1, 1], (count, 1))
        series += sign * _SIZES[change] * scale * reach

    if data == "counts":
        return np.searchsorted(_COUNT_EDGES, series).astype(np.float64)
    if data == "coarse gauge":
        return np.rint(series + rng.random((count, 1)))
    if data == "outliers":
        series += (rng.random((count, n)) < 0.04) * rng.normal(0, 8, (count, n))
    return series


def _reach(change: str, rng: np.random.Generator, count: int, n: int) -> Floats:
    """How much of the change each observation gets, from 0 to 1."""
    position = np.arange(n)

    def share_of_n(low: float, high: float) -> NDArray[np.int64]:
        return np.rint(n * rng.uniform(low, high, (count, 1))).astype(np.int64)

    if change == "drift":
        start = share_of_n(0.1, 0.6) * rng.integers(2, size=(count, 1))
        ramp: Floats = np.maximum(position + 1 - start, 0) / (n - start)
        return ramp
    if change in _LASTS:
        length = np.maximum(share_of_n(*_LASTS[change]), 4)
        start = rng.integers(n - length + 1)
    else:
        start = share_of_n(0.15, 0.85)
        length = np.full_like(start, 1 if change == "lone outlier" else n)
    return ((start <= position) & (position < start + length)).astype(np.float64)
