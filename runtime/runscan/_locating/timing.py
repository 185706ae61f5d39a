"""When each change happened: its likeliest place, and a 95% interval."""

from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats

_FREEDOM = 6.0  # of Student's t, which stands in for noise of unknown shape
_TAIL = 0.015  # on each side: less than 0.025, since the two phases are themselves estimates


class Side(NamedTuple):
    """The phase on one side of a change: its level at each place in question, and its scale."""

    level: Floats | float
    scale: float


class Timing(NamedTuple):
    """Positions of the first value after a change."""

    earliest: int
    best: int
    latest: int


def timing(x: Floats, before: Side, after: Side, first: int, last: int, inflation: float) -> Timing:
    """Where in `x`, from `first` to `last`, the phase `after` takes over.

    Every place is equally likely beforehand. `inflation` is the factor by which correlation
    raises the variance of a mean.
    """
    evidence = np.add.accumulate(_log_density(x, before) - _log_density(x, after))
    evidence = evidence[first - 1 : last]
    chances = np.add.accumulate(np.exp(np.maximum((evidence - evidence.max()) / inflation, -50)))
    total = chances.item(-1)
    places = chances.searchsorted((_TAIL * total, total / 2, (1 - _TAIL) * total))
    earliest, best, latest = places.tolist()
    return Timing(first + earliest, first + best, first + latest)


def _log_density(x: Floats, side: Side) -> Floats:
    z = (x - side.level) / side.scale
    return np.asarray(-(_FREEDOM + 1) / 2 * np.log(_FREEDOM + z * z) - np.log(side.scale))
