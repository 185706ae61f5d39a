"""What the correlated chart assesses of a series: each held reading once, and its gaps bridged.

A coarse gauge's ties are no repeats, and a sensor that sticks keeps its flat stretch. These rules
are part of the verdict, and so are frozen, unlike those by which the phases treat held readings.
"""

from typing import NamedTuple

import numpy as np

from runscan_tables._correlated.scores import scores
from runscan_tables._schema import MIN_CORRELATED_N

from .._base.arrays import Floats, Integers, Positions

_FEWEST_RUNS = 5  # fewer show no habit of holding
_FEW_REPEATS = 0.1  # as a share of the readings; the chart's margin covers so many
_LONGEST_BRIDGE = 0.1  # as a share of the readings: the longest memory
_STUCK = 5  # a run this many times as long as nine in ten is no hold


class Readings(NamedTuple):
    """`bridged` holds their scores with a straight line across each gap, if there are gaps."""

    closed_up: Floats
    bridged: Floats | None = None


def readings_of(values: Floats, places: Positions | None) -> Readings:
    """`places` are where the values stood in the input, or None if none is missing."""
    positions = _reading_positions(values)
    readings = values if positions is None else values[positions]
    if places is None or len(readings) < MIN_CORRELATED_N:
        return Readings(readings)
    # Rows that are missing at regular intervals are only a slower clock.
    steps = np.diff(places)
    missing = np.append(0, np.maximum(steps / np.median(steps) - 1, 0).cumsum())
    gaps = np.diff(missing if positions is None else missing[positions])
    gaps = np.rint(np.minimum(gaps * len(readings) / len(values), _LONGEST_BRIDGE * len(readings)))
    if not gaps.any():
        return Readings(readings)
    times = np.append(0, (gaps + 1).cumsum())
    line = np.interp(np.arange(times[-1] + 1), times, scores(readings[None])[0])
    # Rounded away from the halves, where rounding errors would decide.
    return Readings(readings, np.floor(line + 0.4812))


def _reading_positions(values: Floats) -> Positions | None:
    """Where the values that count stand, or None if all do."""
    moves = values[1:] != values[:-1]
    runs = int(np.count_nonzero(moves)) + 1
    if runs < _FEWEST_RUNS or len(values) - runs <= _FEW_REPEATS * runs:
        return None
    starts = np.append(0, np.flatnonzero(moves) + 1)
    levels, lengths = values[starts], np.diff(starts, append=len(values))
    inner = np.sort(lengths[1:-1])  # the first and last run may be cut short
    if _repeats_are_holds(levels, lengths):
        is_stuck = lengths > _STUCK * inner[9 * len(inner) // 10]
        counts = np.where(is_stuck, lengths // round(lengths[~is_stuck].mean()), 1)
    elif (hold := inner[len(inner) // 10]) > 1:  # ties and holds together: nearly no run is short
        counts = np.maximum(lengths // hold, 1)
    else:
        return None
    return np.repeat(starts, counts)


def _repeats_are_holds(levels: Floats, lengths: Integers) -> bool:
    """A gauge that often ties must move by a single step more often still."""
    distinct, which = np.unique(levels, return_inverse=True)
    gaps = np.sort(np.diff(distinct))
    single_steps = np.mean(np.abs(np.diff(levels)) < 1.45 * gaps[(len(gaps) - 1) // 2])
    repeats = np.bincount(which, lengths - 1)
    # Those of one value alone are a floor, a ceiling or a standstill.
    share = (repeats.sum() - repeats.max()) / len(levels)
    return bool(single_steps < 0.75 and share > 1.5 * single_steps + _FEW_REPEATS)
