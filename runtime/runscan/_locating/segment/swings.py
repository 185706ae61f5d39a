"""Phases that only trace the smooth swings of a series, joined again.

Lines can follow such swings so closely that their residuals ask for no higher penalty.
"""

from itertools import pairwise
from math import sqrt

import numpy as np

from ..._base.arrays import Floats
from ..estimate.autocorrelation import lag1_correlation
from ..estimate.autoregression import error_filter, prediction_errors
from .change_times import PhaseStart
from .partition import Partition, residuals

# A move is the distance between neighbouring values. These move "Sensor faults": control loop.
_MIN_LENGTH = 12  # of a stretch that swings
_REACH = 30  # moves on either side of a cut, whose mean is the pace there
_PACES = 2.5  # the ratio of two paces that is a change of spread
_JUMP = 5.0  # in paces: no swing makes such a move
_SMOOTH = 0.3  # the correlation of the differences at lag 1
_EVEN = 0.68  # the mean move over its root mean square: 0.8 in swings, less with plateaus
_TRACED = 0.5  # lines that leave this share of an autoregression's errors are no swings
# These move "Curves and wandering": S-curve.
_MIN_SWINGS = 3  # from one side of the level to the other; about a line, one more
_TREND = 0.5  # the share of the variance that makes a line a drift


def join_swings(
    x: Floats, times: Floats, cuts: list[PhaseStart], partition: Partition
) -> tuple[list[PhaseStart], Partition]:
    """Each stretch between jumps and changes of spread is looked at alone."""
    ends, sloped = partition
    if len(sloped) < 3:
        return cuts, partition
    differences = x[1:] - x[:-1]
    signs = np.sign(differences)
    if signs[1:].dot(signs[:-1]) <= 0:  # rough noise, which most series are
        return cuts, partition
    new_cuts: list[PhaseStart] = []
    new_sloped: list[bool] = []
    for first, last in pairwise([0, *_firm_cuts(np.abs(differences), ends), len(sloped)]):
        start, stop = ends[first], ends[last]
        own = Partition([end - start for end in ends[first : last + 1]], sloped[first:last])
        whole = _as_swings(x[start:stop], times[start:stop], own) if last - first > 1 else None
        new_cuts += cuts[last - 1 if whole else first : last]
        new_sloped += (whole or own).sloped
    return new_cuts, Partition([0, *(cut.timing.best for cut in new_cuts), len(x)], new_sloped)


def _firm_cuts(moves: Floats, ends: list[int]) -> list[int]:
    """The indices of the ends at a jump, or between phases of very different paces."""
    firm = []
    for at, end in enumerate(ends[1:-1], 1):
        # A cut may be a value or two off, so the moves next to it are left out.
        sides = moves[max(end - 2 - _REACH, 0) : max(end - 2, 1)], moves[end + 1 :][:_REACH]
        slow, fast = sorted(float(side.sum()) / max(len(side), 1) for side in sides)
        if moves[max(end - 2, 0) : end + 1].max() > _JUMP * fast or fast > _PACES * slow:
            firm.append(at)
    return firm


def _as_swings(x: Floats, times: Floats, found: Partition) -> Partition | None:
    """One phase, if the values are smooth and swing evenly about a level or a line."""
    n = len(x)
    differences = np.diff(x) - (x.item(-1) - x.item(0)) / (n - 1)
    if n < _MIN_LENGTH or lag1_correlation(differences) <= _SMOOTH:
        return None
    if np.abs(differences).mean() < _EVEN * sqrt(differences.dot(differences) / n):
        return None
    x = (x - x.mean()) / x.std()
    unsloped = residuals(x, times, Partition([0, n], [True]))
    drifts = bool(unsloped.dot(unsloped) < (1 - _TREND) * n)
    swings = unsloped if drifts else x
    sides = np.sign(swings[np.abs(swings) > swings.std() / 2])
    if np.count_nonzero(sides[1:] != sides[:-1]) < _MIN_SWINGS + drifts:
        return None
    errors, resid = prediction_errors(swings, error_filter(swings, 2)), residuals(x, times, found)
    return Partition([0, n], [drifts]) if resid.dot(resid) > _TRACED * errors.dot(errors) else None
