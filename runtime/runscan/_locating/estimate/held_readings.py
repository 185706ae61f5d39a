"""Readings that a logger repeats until the sensor gives the next."""

import numpy as np

from ..._base.arrays import Floats, Positions

# These move no row: see test_memory.py.
_MIN_RUNS = 8
_SHORT_SHARE = 0.1  # of the runs may be shorter than the hold, as gaps and late samples leave them


def run_bounds(values: Floats) -> Positions:
    """Where each run of equal values starts, and the length of the series."""
    return np.flatnonzero(np.concatenate(([True], values[1:] != values[:-1], [True])))


def fresh_readings(values: Floats) -> Positions | None:
    """The position of each reading's first sample, or None if readings are not held.

    A coarse gauge repeats itself too, but its commonest run is a single value.
    """
    bounds = run_bounds(values)
    if not _MIN_RUNS < len(bounds) <= len(values) // 2 + 2:
        return None
    lengths = np.diff(bounds)
    hold = int(np.sort(lengths)[int(_SHORT_SHARE * len(lengths))])
    if hold < 2:
        return None
    counts = np.maximum(lengths // hold, 1)
    within = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    return np.asarray(np.repeat(bounds[:-1], counts) + hold * within)
