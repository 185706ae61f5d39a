"""When each change happened: its likeliest place, and a 95% interval.

Between its neighbours, every place is equally likely for a change beforehand. The values then
weigh the places by how well they suit the phase before and the phase after.
"""

from itertools import pairwise
from math import log, sqrt
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats
from .partition import Partition, residuals, segment_means

# These move "Intervals": 1 sd.
_MIN_LENGTH = 3  # values that a change leaves on either side
_T_DEGREES = 6.0  # of Student's t, which stands in for noise of unknown shape
_T_SCALE = 0.87  # of that t, in standard deviations
_T_MEAN_SHIFT = 0.8  # brings its mean back to about 0 once it is skewed
_ASYMMETRY_PER_SKEW = 0.6
_SKEW_SHRINKAGE = 20  # over n, the squared skewness of which half is put down to chance
_TAIL = 0.02  # on each side: less than 0.025, since the two phases are themselves estimates
_FAINT = 25.0  # the squared strength at which a change's evidence is halved
# These move "Intervals": 2 sd.
_MAX_SKEW = 1.5
_ABRUPT = 8.0  # the log-likelihood ratio of a difference that is surely the change itself
# Moves "Curves and wandering": exponential growth.
_LINE_DISCOUNT = 1.5  # lines are less sure than levels, most of all beyond their ends

# These move no row: see test_change_times.py.
_TIED_SHARE = 0.15  # the share of neighbours that are equal, in data too coarse for that t
_TIED_DISCOUNT = 1.7  # such data is far from normal, and overstates a difference in spread
_MIN_VARIANCE_SHARE = 0.002  # of the pooled variance, so that a constant phase has a likelihood


class Timing(NamedTuple):
    """Positions of the first value after a change."""

    earliest: int
    best: int
    latest: int


class PhaseStart(NamedTuple):
    """The start of a phase, and which of the two searches found it."""

    timing: Timing
    of_level: bool
    of_spread: bool


def time_changes(
    x: Floats, times: Floats, partition: Partition, min_residual: float | None, inflation: float
) -> list[Timing]:
    """One for each cut. `inflation` discounts the evidence of correlated values.

    With `min_residual`, each segment has its own standard deviation, which is at least that.
    """
    n, (ends, sloped) = len(x), partition
    if len(sloped) == 1:
        return []
    resid = residuals(x, times, partition)
    levels = x - resid
    pooled = max(float(resid.dot(resid)) / max(n - len(ends), 1), 1e-18)
    deviations = np.full(n, sqrt(pooled))
    if min_residual is not None:
        min_variance = min_residual**2 + _MIN_VARIANCE_SHARE * pooled
        deviations = np.sqrt(np.maximum(segment_means(resid**2, ends), min_variance))
    asymmetry = _asymmetry(resid / deviations)

    def log_density(segment: int, start: int, stop: int, is_tied: bool) -> Floats:
        first, last = ends[segment], ends[segment + 1] - 1
        z = x[start:stop] - levels.item(first)
        if sloped[segment]:
            slope = (levels.item(last) - levels.item(first)) / (times[last] - times[first])
            z -= slope * (times[start:stop] - times[first])
        z /= deviations.item(first)
        # A heavy-tailed density follows the commonest reading, which need not move with the mean.
        shape = z * z / -2 if is_tied else _log_skew_t(z, asymmetry)
        return shape - log(deviations.item(first))

    found, start = [], 0
    for segment, (end, stop) in enumerate(pairwise(ends[1:])):
        ties = np.count_nonzero(x[start + 1 : stop] == x[start : stop - 1])
        is_tied = bool(ties > _TIED_SHARE * (stop - start))
        evidence = log_density(segment, start, stop, is_tied)
        evidence -= log_density(segment + 1, start, stop, is_tied)
        evidence /= inflation * (_LINE_DISCOUNT if sloped[segment] or sloped[segment + 1] else 1.0)
        if is_tied and min_residual is not None:
            evidence /= _TIED_DISCOUNT
        first, last = min(start + _MIN_LENGTH, end), max(stop - _MIN_LENGTH, end)
        log_chances = _tempered(np.add.accumulate(evidence))[:-1]
        if inflation > 1:
            jump = levels.item(end) - levels.item(end - 1)
            log_chances += _jump_evidence(np.diff(resid[start:stop]), end - start - 1, jump)
        found.append(timing_of(log_chances[first - start - 1 : last - start], first))
        start = found[-1].best
    return found


def _tempered(log_chances: Floats) -> Floats:
    """Flatter for a faint change, whose two phases were chosen to make it look sharp."""
    peak = float(log_chances.max())
    rise, fall = max(peak, 1.0), max(peak - log_chances.item(-1), 1.0)
    strength = rise * fall / (rise + fall)
    return log_chances / min(1 + _FAINT / strength**2, 2.0)


def _jump_evidence(differences: Floats, at: int, jump: float) -> Floats | float:
    """How much each difference looks like the jump, if any does. Correlation does not blur that.

    `differences` are those of the residuals, from which the jump has been taken `at` one place.
    """
    variance = float(differences.dot(differences)) / len(differences) + 1e-18
    differences[at] += jump
    evidence = jump * (differences - jump / 2) / variance
    return np.maximum(evidence, 0.0) if evidence.max() > _ABRUPT else 0.0


def _log_skew_t(z: Floats, asymmetry: float) -> Floats:
    """Student's t with its two halves stretched unequally, at about the mean 0 and variance 1."""
    width = 2 * _T_SCALE / (asymmetry + 1 / asymmetry)
    z = z / width + _T_MEAN_SHIFT * (asymmetry - 1 / asymmetry)
    z *= np.where(z > 0, 1 / asymmetry, asymmetry)
    return np.asarray(-(_T_DEGREES + 1) / 2 * np.log(_T_DEGREES + z * z))


def _asymmetry(standard: Floats) -> float:
    """How much longer than usual the upper tail is, and the lower shorter. Faint skew is chance."""
    skew = float((standard * standard).dot(standard)) / len(standard)
    skew *= skew * skew / (skew * skew + _SKEW_SHRINKAGE / len(standard))
    asymmetry = 1 + _ASYMMETRY_PER_SKEW * min(abs(skew), _MAX_SKEW)
    return asymmetry if skew > 0 else 1 / asymmetry


def timing_of(log_chances: Floats, first: int) -> Timing:
    """From the log chances of the places from `first` on."""
    # The floor only keeps the exponential from underflowing.
    chances = np.add.accumulate(np.exp(np.maximum(log_chances - log_chances.max(), -50)))
    total = chances.item(-1)
    places = chances.searchsorted((_TAIL * total, total / 2, (1 - _TAIL) * total))
    return Timing(*(first + places).tolist())
