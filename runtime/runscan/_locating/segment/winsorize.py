"""A series without its lone outliers, for the search for phases to work on."""

from functools import lru_cache

import numpy as np

from ..._base.arrays import Floats, Positions

LONGEST_BURST = 3  # more wild values than this in a row can be a phase
_MOVES = 25  # the moves from value to value that give the local scale


def tamed(values: Floats, step: float) -> Floats:
    """The values with each lone outlier pulled in towards the running median."""
    n, width = len(values), 2 * LONGEST_BURST + 1
    if n <= width:
        return values
    centre = _sorted_windows(values, width)[:, LONGEST_BURST]
    moves = _sorted_windows(values[1:] - values[:-1], min(_MOVES, n - 1))
    count = moves.shape[1]
    edge = round(0.15 * (count - 1))
    # Three standard deviations of the noise, or as far as a steady drift leads from the median.
    reach = np.maximum(
        moves[:, -1 - edge] - moves[:, edge], LONGEST_BURST * np.abs(moves[:, count // 2])
    )
    reach = np.maximum(np.append(reach, reach[-1]), 2 * step)
    _allow_for_lag(reach, values, centre)
    _allow_for_lag(reach[::-1], values[::-1], centre[::-1])
    away = values - centre
    pulled = np.where(np.abs(away) > 2.5 * reach, centre, centre + np.copysign(reach, away))
    return np.where(np.abs(away) > reach, pulled, values)


def _allow_for_lag(reach: Floats, values: Floats, centre: Floats) -> None:
    """The first windows lag behind their values, by most where a curve is steepest.

    So the reach is longer there, as far as the values next to each one lead towards it.
    """
    usual, middle = reach.item(0), centre.item(0)
    curved = 3 * abs(middle - centre.item(2 * LONGEST_BURST))
    for at in range(LONGEST_BURST):
        beside, further = values.item(at + 1), values.item(at + 2)
        led = abs(beside - middle) + max(usual, 3 * abs(beside - further))
        reach[at] = max(usual, min(curved, led))


def _sorted_windows(values: Floats, width: int) -> Floats:
    windows = values.take(_windows(len(values), width))
    windows.sort()
    return windows


@lru_cache(maxsize=4)
def _windows(n: int, width: int) -> Positions:
    """For each position, those around it; near an end, the first or last `width`."""
    starts = np.clip(np.arange(n) - width // 2, 0, n - width)
    return np.asarray(starts[:, None] + np.arange(width))
