"""The regimes of spread, and the levels once more in view of them.

Where values scatter more, a change of level needs more evidence.
"""

from collections.abc import Collection

import numpy as np

from ..._base.arrays import Floats
from .mean_and_trend import WANDERING_INFLATION, Fit, segment_mean_and_trend
from .partition import segment_means
from .spread_regimes import segment_spread

# The penalties of a change of spread, in units of log n.
# These move "Single changes": spread × 4.
_WEIGHTING_PENALTY = 1.4  # to be allowed for in the levels
_SPREAD_PENALTY = 2.9  # to be told
# Moves "Whole accounts": steps.
_SECOND_CHANGE_PENALTY = 4.5  # to be told beside a change of level

# These move "Whole accounts": spread.
_SHRINKAGE = 0.1  # of each variance towards their mean, since the search picks out calm stretches
_WEIGHTED_SCALE = 1.2  # of the levels' penalties, once the variances are estimates too
# Moves "Single changes": spread × 4.
_SPREAD_ONLY_SCALE = 1.7  # in its place, where only charts of spread have signalled
# Moves "Curves and wandering": random walk.
_LEVEL_LINK_BONUS = 4.0  # in twice the log-likelihood, for a spread that follows the level

# These move no row: see test_search.py.
_MIN_LEVEL_RATIO = 1.5  # of the highest level to the lowest, for the spread to follow it
_MIN_LEVEL_SHARE = 0.05  # of the highest: no level counts as less, or it would take all the weight


def refit_with_spread(
    x: Floats,
    times: Floats,
    level: Fit,
    min_residual: float,
    zero: float | None,
    sides: Collection[str],
    least: float = 0.0,
) -> tuple[Fit, list[int]]:
    """`min_residual` is the smallest residual that means anything.

    `zero` is where the data's own 0 lies on the scale of `x`, if no value is negative. `least`
    is the least variance of the noise.
    """
    if not level.resid.any():
        return level, [0, len(x)]
    squares = _squares(x, level)
    suspected = segment_spread(np.sqrt(squares), min_residual, _WEIGHTING_PENALTY)
    variances = None if zero is None else _variances_by_level(squares, x - level.resid - zero)
    if len(suspected) > 2:
        by_regime = segment_means(squares, suspected)
        variances = by_regime if variances is None else np.maximum(variances, by_regime)
    if variances is not None and level.inflation < WANDERING_INFLATION:
        variances += _SHRINKAGE * float(squares.mean())
        penalty_scale = _SPREAD_ONLY_SCALE if set(sides) == {"spread"} else _WEIGHTED_SCALE
        level = segment_mean_and_trend(x, times, variances.min() / variances, penalty_scale, least)
    if len(suspected) == 2:
        return level, suspected
    penalty = _SPREAD_PENALTY if level.partition.is_unchanged else _SECOND_CHANGE_PENALTY
    return level, segment_spread(np.abs(level.resid), min_residual, penalty)


def _squares(x: Floats, level: Fit) -> Floats:
    """The scatter at each value. False cuts shrink the residuals, so the differences count too."""
    differences = np.empty(len(x))
    differences[:-1] = (x[1:] - x[:-1]) ** 2 / 2
    differences[-1] = differences[-2]
    for end in level.partition.ends[1:-1]:  # a step is no scatter
        differences[end - 1] = min(
            differences[end - 1], max(differences[end - 2], differences[end])
        )
    return (differences + level.resid**2) / 2


def _variances_by_level(squares: Floats, heights: Floats) -> Floats | None:
    """Variances in proportion to the level, as for counts, or to its square, as for durations.

    None where the level hardly changes, or the scatter clearly does not follow it.
    """
    highest = float(heights.max())
    if highest < _MIN_LEVEL_RATIO * heights.min() or highest <= 0:
        return None
    n, heights = len(squares), np.maximum(heights / highest, _MIN_LEVEL_SHARE)
    best, least_misfit = None, n * float(np.log(squares.mean())) + _LEVEL_LINK_BONUS
    for shape in (heights, heights * heights):
        variances = shape * float(np.mean(squares / shape))
        misfit = float(np.log(variances).sum())
        if misfit < least_misfit:
            best, least_misfit = variances, misfit
    return best
