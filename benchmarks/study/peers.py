"""The three change-point charts that the paper compares with, and their simulated limits."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from .likelihood import likelihood_ratio
from .model import ALPHA, NOISES, Floats, stable, stream
from .ranks import kolmogorov_smirnov, mann_whitney

# Each statistic, and how many series it takes at a time: one ELR series fills n² cells.
_STATISTICS = {
    "MW": (mann_whitney, 10_000),
    "KS": (kolmogorov_smirnov, 1000),
    "ELR": (likelihood_ratio, 8),
}
TWO_SIDED = tuple(_STATISTICS)
ONE_SIDED = tuple(f"{name}+" for name in _STATISTICS)
PEERS = TWO_SIDED + ONE_SIDED


class Limit(NamedTuple):
    """A chart signals above `value`, which was estimated from `sample_size` in-control series."""

    value: float
    sample_size: int


def statistics(series: Floats) -> dict[str, Floats]:
    """Each peer's statistic for each series. A name with "+" looks for a rise only."""
    found = {}
    for name, (statistic, at_once) in _STATISTICS.items():
        pieces = [statistic(series[at : at + at_once]) for at in range(0, len(series), at_once)]
        rise, fall = np.concatenate(pieces, axis=1)
        found[name], found[f"{name}+"] = np.maximum(rise, fall), rise
    return found


def in_control(purpose: str, count: int, n: int, noise: str) -> dict[str, Floats]:
    return statistics(stable(noise, stream(purpose, n, noise), count, n))


def is_distribution_free(peer: str) -> bool:
    return not peer.startswith("ELR")


def calibrate(peer: str, noise: str, samples: Mapping[str, Mapping[str, Floats]]) -> Limit:
    """The limit under one noise, from the in-control statistics by noise and peer."""
    pooled = NOISES if is_distribution_free(peer) else (noise,)
    values = np.concatenate([samples[each][peer] for each in pooled])
    return Limit(float(np.quantile(values, 1 - ALPHA, method="inverted_cdf")), len(values))
