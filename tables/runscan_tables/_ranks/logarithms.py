"""Logarithms and powers in whole numbers, since `log` and `exp` differ between machines.

A logarithm is counted in ticks, 256 to a doubling.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.integer[Any]]

TICK = 0.6931471805599453 / 256  # as a natural logarithm

#: UNIT stands for 1 in whole-number arithmetic, and UNIT_TICKS is its logarithm.
UNIT = 2**30
UNIT_TICKS = 30 * 256

# None lies near a half before it is rounded, so any machine's `**` gives these same numbers.
_ONE_DOUBLING = np.array([round(2 ** (13 + tick / 256)) for tick in range(256)], np.int64)

#: The number whose logarithm is k ticks, to four digits. They reach 2**18 UNITs.
POWERS = ((_ONE_DOUBLING << np.arange(48)[:, None]) >> 13).ravel()


def ticks(units: Integers) -> Integers:
    """The logarithm of `units / UNIT`, rounded up."""
    return POWERS.searchsorted(units) - UNIT_TICKS
