"""What the phases leave unexplained: outliers, and correlation."""

from itertools import pairwise
from math import log
from typing import NamedTuple

import numpy as np

from .._base.arrays import Bits, Floats
from .moments import lag_one
from .outliers import fences
from .outline import Outline
from .pieces import inflation_of, piece_means

_GROSS = 20.0  # mean sizes of a residual
_TRIFLING = 2e-4  # a share of the variance, whose correlation is of no concern

# Changes are beyond what the correlation could make, if:
_MILD = 2.8  # it inflates a mean's variance by less than this,
_LONG = 25  # the phases are this long on average, so that they cannot have absorbed it,
_AMPLE = 6.0  # and each explains this many times log n of the inflated residual variance.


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
    expected = calm - unit * rest
    wild = _wild((values - expected) / widths, calm != values, found)

    left = float(rest.dot(rest)) / n
    if left < _TRIFLING * found.variance:
        return Leftovers(expected, wild, 0.0, True)
    standard = rest / (usual * widths)
    standard[np.abs(values - calm) > _GROSS * unit * usual] = 0.0  # `calm` copies a neighbour there
    inflation = inflation_of(standard, count)
    is_ample = (found.variance - left) * n > _AMPLE * count * log(n) * inflation * left
    stands_out = inflation < _MILD and n >= _LONG * count and is_ample
    return Leftovers(expected, wild, lag_one(standard), stands_out)


def _wild(rest: Floats, lone: Bits, found: Outline) -> Bits:
    """The values that stand apart from their neighbours, and beyond the fences of their regime."""
    if lone.any():
        for start, stop in pairwise(found.regimes):
            own = rest[start:stop]
            low, high = fences(np.sort(own), found.step)
            lone[start:stop] &= (own < low) | (own > high)
    return lone
