"""The regimes of spread, and the levels once more in view of them.

Where values scatter more, a change of level needs more evidence.
"""

from collections.abc import Collection

import numpy as np

from ..._base.arrays import Floats
from .mean_and_trend import WANDERS, Fit, levels_of
from .partition import piece_means
from .spread_regimes import regimes_of

# The price of a change of spread: to be allowed for, to be told, and to be told beside others.
_SUSPECTED, _ALONE, _BESIDE = 1.4, 2.9, 4.5
_SHRINKAGE = 0.1  # of each variance towards their mean, since the search picks out calm stretches
_CAUTION = 1.2  # about levels, once the variances are estimates too
_DOUBT = 1.7  # in its place, where only charts of spread have signalled
_PRESUMED = 4.0  # the head start, in twice the log-likelihood, of a spread that follows the level


def with_spread(
    x: Floats, times: Floats, level: Fit, least: float, zero: float | None, sides: Collection[str]
) -> tuple[Fit, list[int]]:
    """`least` is the smallest residual that means anything.

    `zero` is where the data's own 0 lies on the scale of `x`, if no value is negative.
    """
    if not level.rest.any():
        return level, [0, len(x)]
    squares = _squares(x, level)
    suspected = regimes_of(np.sqrt(squares), least, _SUSPECTED)
    variances = None if zero is None else _following(squares, x - level.rest - zero)
    if len(suspected) > 2:
        by_regime = piece_means(squares, suspected)
        variances = by_regime if variances is None else np.maximum(variances, by_regime)
    if variances is not None and level.inflation < WANDERS:
        variances += _SHRINKAGE * float(squares.mean())
        caution = _DOUBT if set(sides) == {"spread"} else _CAUTION
        level = levels_of(x, times, variances.min() / variances, caution)
    if len(suspected) == 2:
        return level, suspected
    price = _ALONE if level.pieces.is_blank else _BESIDE
    return level, regimes_of(np.abs(level.rest), least, price)


def _squares(x: Floats, level: Fit) -> Floats:
    """The scatter at each value. False cuts shrink the residuals, so the moves count as well."""
    moves = np.empty(len(x))
    moves[:-1] = (x[1:] - x[:-1]) ** 2 / 2
    moves[-1] = moves[-2]
    for end in level.pieces.ends[1:-1]:  # a step is no scatter
        moves[end - 1] = min(moves[end - 1], max(moves[end - 2], moves[end]))
    return (moves + level.rest**2) / 2


def _following(squares: Floats, heights: Floats) -> Floats | None:
    """Variances in proportion to the level, as for counts, or to its square, as for durations.

    None where the level hardly changes, or the scatter clearly does not follow it.
    """
    highest = float(heights.max())
    if highest < 1.5 * heights.min() or highest <= 0:
        return None
    n, heights = len(squares), np.maximum(heights / highest, 0.05)
    best, least_misfit = None, n * float(np.log(squares.mean())) + _PRESUMED
    for shape in (heights, heights * heights):
        variances = shape * float(np.mean(squares / shape))
        misfit = float(np.log(variances).sum())
        if misfit < least_misfit:
            best, least_misfit = variances, misfit
    return best
