"""A series without its gross gaps, beside which every other change would vanish.

Values beyond such a gap are faults where they come and go, and a phase where they last.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Bits, Floats
from ..estimate.outliers import gross_fences, marked_runs
from .winsorize import MAX_OUTLIER_RUN

# These move no row: see test_winsorize.py.
_NARROWED_GAP = 8.0  # what is left of a gap, in ranges of the values within it
_MAX_RUN_NEAR_END = 9  # values: so long a run is a fault, if only a few values lie past it


class ClosedGaps(NamedTuple):
    """In `values`, each of the `faults` repeats a neighbour, and far phases have come nearer."""

    values: Floats
    faults: Bits
    has_far_phase: bool


def close_gross_gaps(values: Floats, ordered: Floats, step: float) -> ClosedGaps:
    n = len(values)
    low, high = gross_fences(ordered, step)
    if low == -inf and high == inf:
        return ClosedGaps(values, np.zeros(n, np.bool_), False)
    below, above = values < low, values > high
    extent = max(float(np.ptp(values[~(below | above)])), step)
    # Where the other side reaches as far without a gap, the values only scatter widely.
    below &= values < low - extent
    above &= values > high + extent
    faults, gap = _faults(below | above), _NARROWED_GAP * extent
    narrowed = values.copy()
    for beyond, fence, sign in ((below, low, -1), (above, high, 1)):
        if (lasting := beyond & ~faults).any():
            far = sign * values[lasting]
            if far.min() - sign * fence > gap > 0:
                narrowed[lasting] = fence + sign * (far - far.min() + gap)
    kept = np.flatnonzero(~faults)
    narrowed = narrowed[kept[np.maximum(kept.searchsorted(np.arange(n), "right") - 1, 0)]]
    return ClosedGaps(narrowed, faults, bool(((below | above) & ~faults).any()))


def _faults(beyond: Bits) -> Bits:
    """The runs that cannot be a phase; or all, where such runs hold most of the values."""
    faults = beyond.copy()
    for start, stop in marked_runs(beyond):
        # A few values between a run and an end of the series are too few for a phase of their own.
        strands = any(0 < left <= MAX_OUTLIER_RUN for left in (start, len(beyond) - stop))
        if stop - start > (_MAX_RUN_NEAR_END if strands else MAX_OUTLIER_RUN):
            faults[start:stop] = False
    return beyond if 2 * np.count_nonzero(faults) > np.count_nonzero(beyond) else faults
