"""When each change happened: its likeliest place, and a 95% interval.

Between its neighbours, every place is equally likely for a change beforehand. The values then
weigh the places by how well they suit the phase before and the phase after.
"""

from itertools import pairwise
from math import log, sqrt
from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats
from .pieces import Pieces, piece_means, residuals

_SHORTEST = 3
_FREEDOM = 6.0  # of Student's t, which stands in for noise of unknown shape
_SCALE = 0.87  # of that t, in standard deviations
_TAIL = 0.015  # on each side: less than 0.025, since the two phases are themselves estimates
_LINES = 1.5  # lines are less sure than levels, most of all beyond their ends


class Timing(NamedTuple):
    """Positions of the first value after a change."""

    earliest: int
    best: int
    latest: int


def timings(
    x: Floats, times: Floats, pieces: Pieces, one_spread: bool, inflation: float
) -> list[Timing]:
    """One for each cut. `inflation` discounts the evidence of correlated values."""
    n, (ends, sloped) = len(x), pieces
    if len(sloped) == 1:
        return []
    rest = residuals(x, times, pieces)
    levels = x - rest
    pooled = max(float(rest.dot(rest)) / max(n - len(ends), 1), 1e-18)
    variances = np.full(n, pooled)
    if not one_spread:
        variances = piece_means(rest * rest, ends) + 0.002 * pooled
    lean = _lean(rest / np.sqrt(variances))
    width = 2 * _SCALE / (lean + 1 / lean)
    mode = 0.8 * width * (1 / lean - lean)  # which leaves the mean at 0

    def log_density(piece: int, start: int, stop: int) -> Floats:
        first, last = ends[piece], ends[piece + 1] - 1
        deviation = sqrt(variances.item(first))
        z = x[start:stop] - (levels.item(first) + mode * deviation)
        if sloped[piece]:
            slope = (levels.item(last) - levels.item(first)) / (times[last] - times[first])
            z -= slope * (times[start:stop] - times[first])
        z *= np.where(z > 0, 1 / lean, lean) / (width * deviation)
        return np.asarray(-(_FREEDOM + 1) / 2 * np.log(_FREEDOM + z * z) - log(deviation))

    found, start = [], 0
    for piece, (end, stop) in enumerate(pairwise(ends[1:])):
        evidence = log_density(piece, start, stop) - log_density(piece + 1, start, stop)
        evidence /= inflation * (_LINES if sloped[piece] or sloped[piece + 1] else 1.0)
        first = min(start + _SHORTEST, end)
        last = max(stop - _SHORTEST, end)
        found.append(
            _quantiles(np.add.accumulate(evidence)[first - start - 1 : last - start], first)
        )
        start = found[-1].best
    return found


def _lean(standard: Floats) -> float:
    """How much longer than usual the upper tail is, and the lower shorter. Faint skew is chance."""
    skew = float((standard * standard).dot(standard)) / len(standard)
    skew *= skew * skew / (skew * skew + 20 / len(standard))
    lean = 1 + 0.6 * min(abs(skew), 1.5)
    return lean if skew > 0 else 1 / lean


def _quantiles(log_chances: Floats, first: int) -> Timing:
    chances = np.add.accumulate(np.exp(np.maximum(log_chances - log_chances.max(), -50)))
    total = chances.item(-1)
    places = chances.searchsorted((_TAIL * total, total / 2, (1 - _TAIL) * total))
    return Timing(*(first + places).tolist())
