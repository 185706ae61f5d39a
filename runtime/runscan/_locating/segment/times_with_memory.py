"""When each change happened, by the errors of prediction that each place for it would leave."""

from itertools import pairwise
from math import log, sqrt

import numpy as np

from ..._base.arrays import Floats
from ..estimate.autoregression import error_filter, prediction_errors
from .change_times import Timing, timing_of
from .partition import Partition, residuals

# These move "With memory": step 2, and spread x3.
_VALUES_PER_LAG = 25
_MAX_ORDER = 6
_DISCOUNT = 1.5  # of the evidence, since the phases and the memory are estimates
_MIN_LENGTH = 3
_MIN_DEVIATION = 0.01  # of the other phase's, so that a constant phase has a likelihood


def time_with_memory(
    x: Floats, times: Floats, partition: Partition, of_level: list[bool], of_spread: list[bool]
) -> list[Timing]:
    """One for each cut, of which the flags say what changes there."""
    if not of_level:
        return []
    ends = list(partition.ends)
    resid = residuals(x, times, partition)
    levels = x - resid
    lines = [
        (a, levels.item(a), (levels.item(b - 1) - levels.item(a)) / max(times[b - 1] - times[a], 1))
        for a, b in pairwise(ends)
    ]
    del levels
    weights = error_filter(resid, min(len(x) // _VALUES_PER_LAG, _MAX_ORDER))
    errors = prediction_errors(resid, weights)
    deviations = [sqrt(float(errors[a:b].dot(errors[a:b])) / (b - a)) for a, b in pairwise(ends)]
    pooled = sqrt(float(errors.dot(errors)) / len(x))
    del errors, resid

    found = []
    for at in range(len(of_level)):
        start, end, stop = ends[at : at + 3]
        before, after = (
            x[start:stop] - (height + slope * (times[start:stop] - times[first]))
            for first, height, slope in lines[at : at + 2]
        )
        own = deviations[at : at + 2]
        log_chances = np.zeros(stop - start)
        if of_level[at]:
            deviation = max(own) if any(of_spread) else pooled
            log_chances += _level_evidence(before, after, weights) / max(deviation, 1e-9) ** 2
        if of_spread[at] and max(own):
            log_chances += _spread_evidence(before, after, weights, own)
        first, last = min(start + _MIN_LENGTH, end), max(stop - _MIN_LENGTH, end)
        found.append(timing_of(log_chances[first - start : last - start + 1] / _DISCOUNT, first))
        ends[at + 1] = found[-1].best
    return found


def _level_evidence(before: Floats, after: Floats, weights: Floats) -> Floats:
    """For a change at each place, minus half the squared errors that it leaves, less a constant.

    `before` and `after` are the residuals from the two phases. With Q the banded inverse of the
    covariances, a change at t moves the residuals from t on, and so adds one row of Q at a time.
    """
    order, n = len(weights) - 1, len(before)
    band = np.convolve(weights, weights[::-1])
    shift = before - after
    pull = np.convolve(before, band)[order : order + n]
    onward = band[: order + 1].copy()
    onward[-1] /= 2
    pull -= np.convolve(shift, onward)[order : order + n]
    pull *= shift
    return np.asarray(pull[::-1].cumsum()[::-1])


def _spread_evidence(before: Floats, after: Floats, weights: Floats, own: list[float]) -> Floats:
    """The same for a change in the errors' size, under Laplace's density."""
    if len(before) < 2 * len(weights):
        weights = np.ones(1)
    evidence = np.zeros(len(before))
    for resid, deviation, sign in ((before, own[0], 1), (after, own[1], -1)):
        size = max(deviation, _MIN_DEVIATION * max(own)) / sqrt(2)
        evidence += sign * (np.abs(prediction_errors(resid, weights)) / size + log(size))
    return np.asarray(evidence[::-1].cumsum()[::-1])
