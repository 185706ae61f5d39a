"""What the phases leave unexplained: outliers, and correlation."""

from itertools import pairwise
from math import exp, log
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Bits, Floats
from ..estimate.autocorrelation import lag_one
from ..estimate.outliers import fences
from ..segment.outline import Outline
from ..segment.partition import inflation_of, piece_means

_GROSS = 20.0  # mean sizes of a residual
_TRIFLING = 2e-4  # a share of the variance, whose correlation is of no concern

# Changes are beyond what the correlation could make, if:
_MILD = 2.8  # it inflates a mean's variance by less than this,
_LONG = 25  # the phases are this long on average, so that they cannot have absorbed it,
_AMPLE = 6.0  # each explains this many times log n of the inflated residual variance,
_BETTER = 3.5  # and each adds this many times log n to twice the log-likelihood of mere wandering.


class Leftovers(NamedTuple):
    """`expected` is the level at each value, cycle included. `wild` marks the outliers.

    `correlation` is that of the residuals at lag 1, and `stands_out` says that it is far too weak
    to have made the changes.
    """

    expected: Floats
    wild: Bits
    correlation: float
    stands_out: bool


def leftovers_of(values: Floats, found: Outline) -> Leftovers:
    n, count = len(values), len(found.pieces.sloped)
    calm, unit, rest = found.calm, found.unit, found.rest
    sizes = np.abs(rest)
    usual = np.maximum(piece_means(sizes, found.regimes), 0.05 * float(sizes.sum()) / n + 1e-30)
    # A phase may scatter more than its regime, as the higher levels of skewed data do.
    widths = np.maximum(piece_means(sizes, found.pieces.ends) / usual, 1.0)
    near, level = found.near, calm - unit * rest
    wild = _wild((near - level) / widths, calm != near, found) | found.faults
    expected = level + np.where(found.faults, 0.0, values - near)

    variance, left = float(found.acyclic.dot(found.acyclic)) / n, float(rest.dot(rest)) / n
    if left < _TRIFLING * variance:
        return Leftovers(expected, wild, 0.0, True)
    standard = rest / (usual * widths)
    # `calm` copies a neighbour there.
    standard[found.faults | (np.abs(near - calm) > _GROSS * unit * usual)] = 0.0
    inflation = inflation_of(standard, count)
    is_ample = (variance - left) * n > _AMPLE * count * log(n) * inflation * left
    stands_out = inflation < _MILD and n >= _LONG * count and is_ample
    stands_out = stands_out and _outdoes_wandering(found)
    return Leftovers(expected, wild, lag_one(standard), stands_out)


def _outdoes_wandering(found: Outline) -> bool:
    """Whether the phases foretell each value better than the value before it does alone.

    Phases take up the swings of a random walk, and leave residuals that only look mild.
    """
    n, count = len(found.rest), len(found.pieces.sloped)
    ratio = exp(_BETTER * count * log(n) / n)
    return _unforeseen(found.acyclic) > ratio * _unforeseen(found.rest)


def _unforeseen(x: Floats) -> float:
    """The sum of squares that a regression of each value on the one before leaves."""
    now, before = x[1:], x[:-1]
    return float(now.dot(now)) - float(now.dot(before)) ** 2 / (float(before.dot(before)) or 1.0)


def _wild(rest: Floats, lone: Bits, found: Outline) -> Bits:
    """The values that stand apart from their neighbours, and beyond the fences of their regime."""
    if lone.any():
        for start, stop in pairwise(found.regimes):
            own = rest[start:stop]
            low, high = fences(np.sort(own), found.step)
            lone[start:stop] &= (own < low) | (own > high)
    return lone
