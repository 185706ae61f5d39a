"""Rounding of derived values, so that values equal in decimal stay equal in binary."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

DIGITS = 12


def round_to_scale(derived: NDArray[np.float64], scale: ArrayLike) -> NDArray[np.float64]:
    """Round to 12 significant digits of `scale`, the typical magnitude of the data.

    `scale` must not depend on the order of the data. It broadcasts against `derived`.
    """
    with np.errstate(over="ignore", divide="ignore"):
        factor = 10.0 ** np.minimum(DIGITS - 1 - np.floor(np.log10(scale)), 300)
        rounded = np.rint(derived * factor) / factor
    return np.where(np.isfinite(rounded), rounded, derived)
