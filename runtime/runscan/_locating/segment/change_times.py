"""When each change happened: its likeliest place, and a 95% interval.

Between its neighbours, every place is equally likely for a change beforehand. The values then
weigh the places by how well they suit the phase before and the phase after.
"""

from itertools import pairwise
from math import log, sqrt
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats
from .partition import Pieces, piece_means, residuals

_SHORTEST = 3
_FREEDOM = 6.0  # of Student's t, which stands in for noise of unknown shape
_SCALE = 0.87  # of that t, in standard deviations
_TAIL = 0.02  # on each side: less than 0.025, since the two phases are themselves estimates
_TIED = 0.15  # the share of neighbours that are equal, in data too coarse for that t
_TIED_SPREADS = 1.7  # such data is far from normal, and overstates a difference in spread
_ABRUPT = 8.0  # the log-likelihood ratio of a move that is surely the change itself
_FAINT = 25.0  # the squared strength at which a change's evidence is halved
_LINES = 1.5  # lines are less sure than levels, most of all beyond their ends


class Timing(NamedTuple):
    """Positions of the first value after a change."""

    earliest: int
    best: int
    latest: int


def timings(
    x: Floats, times: Floats, pieces: Pieces, least: float | None, inflation: float
) -> list[Timing]:
    """One for each cut. `inflation` discounts the evidence of correlated values.

    With `least`, each piece has a standard deviation of its own, which is never less than that.
    """
    n, (ends, sloped) = len(x), pieces
    if len(sloped) == 1:
        return []
    rest = residuals(x, times, pieces)
    levels = x - rest
    pooled = max(float(rest.dot(rest)) / max(n - len(ends), 1), 1e-18)
    deviations = np.full(n, sqrt(pooled))
    if least is not None:
        deviations = np.sqrt(np.maximum(piece_means(rest**2, ends), least**2 + 0.002 * pooled))
    lean = _lean(rest / deviations)

    def log_density(piece: int, start: int, stop: int, is_tied: bool) -> Floats:
        first, last = ends[piece], ends[piece + 1] - 1
        z = x[start:stop] - levels.item(first)
        if sloped[piece]:
            slope = (levels.item(last) - levels.item(first)) / (times[last] - times[first])
            z -= slope * (times[start:stop] - times[first])
        z /= deviations.item(first)
        # A heavy-tailed density follows the commonest reading, which need not move with the mean.
        shape = z * z / -2 if is_tied else _log_leaning_t(z, lean)
        return shape - log(deviations.item(first))

    found, start = [], 0
    for piece, (end, stop) in enumerate(pairwise(ends[1:])):
        ties = np.count_nonzero(x[start + 1 : stop] == x[start : stop - 1])
        is_tied = bool(ties > _TIED * (stop - start))
        evidence = log_density(piece, start, stop, is_tied)
        evidence -= log_density(piece + 1, start, stop, is_tied)
        evidence /= inflation * (_LINES if sloped[piece] or sloped[piece + 1] else 1.0)
        if is_tied and least is not None:
            evidence /= _TIED_SPREADS
        first, last = min(start + _SHORTEST, end), max(stop - _SHORTEST, end)
        log_chances = _tempered(np.add.accumulate(evidence))[:-1]
        if inflation > 1:
            leap = levels.item(end) - levels.item(end - 1)
            log_chances += _by_moves(np.diff(rest[start:stop]), end - start - 1, leap)
        found.append(_quantiles(log_chances[first - start - 1 : last - start], first))
        start = found[-1].best
    return found


def _tempered(log_chances: Floats) -> Floats:
    """Flatter for a faint change, whose two phases were chosen to make it look sharp."""
    peak = float(log_chances.max())
    rise, fall = max(peak, 1.0), max(peak - log_chances.item(-1), 1.0)
    strength = rise * fall / (rise + fall)
    return log_chances / min(1 + _FAINT / strength**2, 2.0)


def _by_moves(moves: Floats, at: int, leap: float) -> Floats | float:
    """How much each move looks like the leap, if any does. Correlation does not blur that.

    `moves` are those of the residuals, from which the leap has been taken `at` one place.
    """
    variance = float(moves.dot(moves)) / len(moves) + 1e-18
    moves[at] += leap
    evidence = leap * (moves - leap / 2) / variance
    return np.maximum(evidence, 0.0) if evidence.max() > _ABRUPT else 0.0


def _log_leaning_t(z: Floats, lean: float) -> Floats:
    """Student's t with its two halves stretched unequally, at about the mean 0 and variance 1."""
    width = 2 * _SCALE / (lean + 1 / lean)
    z = z / width + 0.8 * (lean - 1 / lean)
    z *= np.where(z > 0, 1 / lean, lean)
    return np.asarray(-(_FREEDOM + 1) / 2 * np.log(_FREEDOM + z * z))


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
