"""Rounding of derived values, so that values equal in decimal stay equal in binary."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

DIGITS = 12

_EXPONENTS = range(-289, 302)
_POWERS = np.array([10.0**exponent for exponent in _EXPONENTS[1:]])
_FACTORS = np.array([10.0 ** (DIGITS - 1 - exponent) for exponent in _EXPONENTS])


def round_to_scale(derived: NDArray[np.float64], scale: ArrayLike) -> NDArray[np.float64]:
    """Round to 12 significant digits of `scale`, the typical magnitude of the data.

    `scale` must not depend on the order of the data. It broadcasts against `derived`.
    """
    factor = _FACTORS[_POWERS.searchsorted(scale, "right")]
    with np.errstate(over="ignore"):
        rounded: NDArray[np.float64] = np.rint(derived * factor) / factor
    np.copyto(rounded, derived, where=np.isinf(rounded))
    return rounded
