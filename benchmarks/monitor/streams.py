"""Kinds of data, each with mean 0 and standard deviation 1, and baselines drawn from them."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

import runscan

Floats = NDArray[np.float64]
Noise = Callable[[np.random.Generator, int], Floats]

NOISES: dict[str, Noise] = {
    "normal": lambda rng, n: rng.normal(size=n),
    "exponential": lambda rng, n: rng.exponential(size=n) - 1,
    "t(3)": lambda rng, n: rng.standard_t(3, n) / 3**0.5,
    "Poisson(1)": lambda rng, n: rng.poisson(1, n) - 1.0,
    "pass/fail, 10%": lambda rng, n: ((rng.random(n) < 0.1) - 0.1) / 0.3,
}


def unassessed(values: Floats, rng: np.random.Generator) -> runscan.Baseline:
    """A baseline of any values, with its own key. The assessment would take most of the time."""
    return replace(_template(), values=tuple(values.tolist()), key=rng.bytes(16).hex())


@cache
def _template() -> runscan.Baseline:
    return runscan.baseline([3, 1, 4, 1, 5, 9, 2, 6] * 8)
