"""The kinds of array that pass between the stages."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Bits = NDArray[np.bool_]
Floats = NDArray[np.float64]
Integers = NDArray[np.integer[Any]]
Positions = NDArray[np.intp]


def positions_by_value(keys: Integers) -> list[tuple[int, Positions]]:
    """Each distinct key, rising, and where it stands."""
    if keys.min() == keys.max():
        return [(int(keys[0]), np.arange(len(keys)))]
    order = keys.argsort(kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    return list(zip(distinct.tolist(), np.split(order, starts[1:]), strict=True))
