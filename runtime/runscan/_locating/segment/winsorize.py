"""A series without its lone outliers, for the search for phases to work on."""

import numpy as np

from ..._base.arrays import Floats

_CHUNK = 8192  # windows that are sorted together: it changes the memory alone

# Moves "Whole accounts": wear.
MAX_OUTLIER_RUN = 3  # more outliers than this in a row can be a phase

# These move "Single changes": spread × 4.
_SCALE_WINDOW = 25  # the differences between neighbours that give the local scale
_TRIMMED = 0.15  # of those on each side, which leaves a range of three standard deviations
_FAR = 2.5  # in reaches: a value so far out is pulled all the way in

# These move "Sensor faults": spikes.
_MANY, _DENSE = 50, 0.04  # far values, and their share, that call for wider windows
_DENSE_WIDTH = 19
_DENSE_TRIMMED = 0.25

# Moves "Curves and wandering": exponential growth.
_END_CURVATURE = 3  # how far a curve may run on, over its rise from the first window to the next
# Moves no row: see test_winsorize.py.
_END_GROWTH = 3  # of a difference near an end, over the next one inwards


def winsorize(values: Floats, step: float) -> Floats:
    """The values with each lone outlier pulled in towards the running median."""
    n = len(values)
    if n <= 2 * MAX_OUTLIER_RUN + 1:
        return values
    pulled, far = _pulled_in(values, step, 2 * MAX_OUTLIER_RUN + 1, _SCALE_WINDOW, _TRIMMED)
    if far > max(_MANY, _DENSE * n):  # then some crowd a window, and would pass for a phase
        del pulled
        return _pulled_in(values, step, _DENSE_WIDTH, 2 * _SCALE_WINDOW + 1, _DENSE_TRIMMED)[0]
    return pulled


def _pulled_in(
    values: Floats, step: float, width: int, window: int, trimmed: float
) -> tuple[Floats, int]:
    """With how many were far. `width` is the median's window, and `window` the scale's."""
    (centre,) = _running_ranks(values, width, [width // 2])
    count = min(window, len(values) - 1)
    edge = round(trimmed * (count - 1))
    ranks = [edge, count // 2, count - 1 - edge]
    low, middle, high = _running_ranks(values[1:] - values[:-1], count, ranks)
    # Three standard deviations of the noise, or as far as a steady drift leads from the median.
    reach = np.maximum(high - low, MAX_OUTLIER_RUN * np.abs(middle))
    del low, middle, high
    reach = np.maximum(np.append(reach, reach[-1]), 2 * step)
    _allow_for_lag(reach, values, centre)
    _allow_for_lag(reach[::-1], values[::-1], centre[::-1])
    away = values - centre
    is_far = np.abs(away) > _FAR * reach
    pulled = np.where(is_far, centre, centre + np.copysign(reach, away))
    return np.where(np.abs(away) > reach, pulled, values), int(np.count_nonzero(is_far))


def _allow_for_lag(reach: Floats, values: Floats, centre: Floats) -> None:
    """The first windows lag behind their values, by most where a curve is steepest.

    So the reach is longer there, as far as the values next to each one lead towards it.
    """
    usual, middle = reach.item(0), centre.item(0)
    curved = _END_CURVATURE * abs(middle - centre.item(2 * MAX_OUTLIER_RUN))
    for at in range(MAX_OUTLIER_RUN):
        neighbour, further = values.item(at + 1), values.item(at + 2)
        led = abs(neighbour - middle) + max(usual, _END_GROWTH * abs(neighbour - further))
        reach[at] = max(usual, min(curved, led))


def _running_ranks(values: Floats, width: int, ranks: list[int]) -> list[Floats]:
    """These order statistics of the `width` values around each; near an end, the first or last."""
    n, before = len(values), width // 2
    windows = np.ndarray(
        (n - width + 1, width), values.dtype, values.copy(), 0, (values.itemsize,) * 2
    )
    found = [np.empty(n) for _ in ranks]
    for first in range(0, len(windows), _CHUNK):
        ordered = windows[first : first + _CHUNK].copy()
        ordered.sort()
        for own, rank in zip(found, ranks, strict=True):
            own[before + first : before + first + len(ordered)] = ordered[:, rank]
    for own in found:
        own[:before], own[before + len(windows) :] = own[before], own[before + len(windows) - 1]
    return found
