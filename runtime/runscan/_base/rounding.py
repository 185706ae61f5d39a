"""Rounding of derived values, so that values equal in decimal stay equal in binary."""

from math import inf

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats

DIGITS = 12

_EXPONENTS = range(-289, 302)
_POWERS = np.array([10.0**exponent for exponent in _EXPONENTS[1:]])
_FACTORS = np.array([10.0 ** (DIGITS - 1 - exponent) for exponent in _EXPONENTS])


def round_to_scale(derived: Floats, scale: ArrayLike, largest: float = inf) -> Floats:
    """Round to 12 significant digits of `scale`, the typical magnitude of the data.

    `scale` must not depend on the order of the data. It broadcasts against `derived`. A single
    scale may come with a bound on `derived`, `largest`, which spares the watch for overflow.
    """
    factor = _FACTORS[_POWERS.searchsorted(scale, "right")]
    if largest < inf and largest * float(factor) < 1e308:
        rounded: Floats = np.rint(derived * factor) / factor
    else:
        with np.errstate(over="ignore"):
            unsafe = np.rint(derived * factor) / factor
        rounded = np.where(np.isinf(unsafe), derived, unsafe)
    return rounded
