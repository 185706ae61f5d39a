"""Centring, and the sums that every measure of correlation starts from."""

import numpy as np

from ..._base.arrays import Floats


def centred(values: Floats, middle: float, extent: float) -> tuple[Floats, float]:
    """The values less their mean, in units of `extent`, and that mean.

    With one of the values as `middle` and their range as `extent`, no square of the result
    overflows or vanishes, and no digit is lost to a large level.
    """
    scaled = values - middle
    if not extent:
        return scaled, middle
    scaled /= extent
    offset = float(np.add.reduce(scaled)) / len(values)
    scaled -= offset
    return scaled, middle + extent * offset


def squares_and_correlation(x: Floats) -> tuple[float, float]:
    """Of centred values: the sum of squares, and the correlation at lag 1 (0 if all are 0)."""
    squares = float(x.dot(x))
    return squares, float(x[1:].dot(x[:-1])) / squares if squares else 0.0


def lag1_correlation(x: Floats) -> float:
    return squares_and_correlation(x)[1]
