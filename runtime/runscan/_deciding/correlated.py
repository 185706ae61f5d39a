"""The correlated chart's p-value: the bound of the more cautious tabled length."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from runscan_tables._correlated.statistic import neighbours, ratios, statistic
from runscan_tables._errors import ArgumentError

from .._base.arrays import Floats
from .._lookup.correlated import correlated_limits
from .design import Design
from .readings import Readings

LEAST_ALPHA = 0.001


def check_alpha(design: Design) -> None:
    if design.alpha < LEAST_ALPHA:
        raise ArgumentError(
            f"alpha = {design.alpha:g} is too small for the correlated chart, whose limits come "
            f"from a simulation. Give --alpha {LEAST_ALPHA:g} or more."
        )


def p_values(design: Design, versions: Sequence[Readings]) -> Floats:
    """For series of enough readings, closed up and bridged.

    Closing a gap leaves a jump in a smooth series, and bridging it leaves a smooth stretch in a
    rough one. Either may pass for a change, so both versions must show one.
    """
    by_length = defaultdict(list)
    for index, pair in enumerate(versions):
        for series in pair:
            if series is not None:
                by_length[len(series)].append((index, series))
    found = np.zeros(len(versions))
    for entries in by_length.values():
        indices, rows = zip(*entries, strict=True)
        np.maximum.at(found, list(indices), _bounds(design, np.array(rows)))
    return found


def draws_behind(design: Design, readings: int) -> int:
    """The fewest that the p-value of so many readings rests on."""
    tabled = neighbours(readings)
    return min(correlated_limits(design.lookup, n, design.alpha)[0].draws for n in tabled)


def least_p_value(design: Design, readings: int) -> float:
    """The last rung of the tables that so many readings use."""
    ladders = [correlated_limits(design.lookup, n, design.alpha)[0] for n in neighbours(readings)]
    return max(float(ladder.bounds[-1]) for ladder in ladders)


def _bounds(design: Design, rows: Floats) -> Floats:
    found, bounds = ratios(rows), np.zeros(len(rows))
    for n in neighbours(rows.shape[1]):
        ladder, row = correlated_limits(design.lookup, n, design.alpha)
        reached = row.limits.searchsorted(statistic(found, row.weights), "right")
        bounds = np.maximum(bounds, np.where(reached > 0, ladder.bounds[reached - 1], 1.0))
    return bounds
