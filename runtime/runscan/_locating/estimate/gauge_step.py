"""The resolution of the gauge, which no fence may come closer than."""

from math import inf

import numpy as np

from ..._base.arrays import Floats

# None of these moves a row: see test_gauge_step.py.
_VARIED_SHARE = 0.25  # of readings other than the usual one, for the nearest to show the step
_FAR = 20  # in usual readings: a gauge with so large a step would read 0 there
# In a nearly constant series, a step is credible up to the larger of these two,
_MAX_LAST_PLACES = 25  # in units of the last decimal place
_MIN_STEPS_IN_READING = 50
# but never beyond this many usual readings.
_MAX_READINGS_IN_STEP = 4
_MAX_WHOLE = 1e9  # below this, the last zeros of a whole number may be measured too
_RATIO_DIGITS = 10  # so many significant digits come from a division, not from a gauge

# Marks under a jitter. These move no row: see test_sensors.py.
_MIN_MOVES = 12  # between marks, and no fewer than one in `_MOVE_PARTS` of the differences
_MOVE_PARTS = 50
_MAX_JITTER = 0.15  # the standard deviation of a difference within a mark, in steps
_ON_MARKS = 0.9  # the share of moves that are whole steps, to within three of those deviations
_MAX_MARKS_MOVED = 4
_MIN_STEPS_IN_LEVEL = 5  # for only two marks to be a gauge's, and not a reading and a fault


def step_of(values: Floats, ordered: Floats) -> float:
    """The gauge's step, whether or not a slight jitter blurs its marks."""
    return max(gauge_step(ordered), _jittered_step(values, ordered))


def _jittered_step(values: Floats, ordered: Floats) -> float:
    """The distance between the marks that the values flicker among, or 0 if there are none."""
    n = len(values)
    fewest = max(_MIN_MOVES, n // _MOVE_PARTS)
    if n < 2 * fewest:
        return 0.0
    sizes = np.abs(values[1:] - values[:-1])
    sizes.sort()
    large = sizes.item(-fewest)
    for step in (large / marks for marks in range(1, _MAX_MARKS_MOVED + 1)):
        if sizes.item(n // 4) >= _MAX_JITTER * step:
            break
        first = int(sizes.searchsorted(step / 2))
        moves = sizes[first:]
        single = moves[: moves.searchsorted(1.5 * step)]
        if not len(single):
            continue
        step = single.item(len(single) // 2)
        jitter = float(np.sqrt(np.mean((sizes[:first] / step) ** 2)))
        with np.errstate(over="ignore", invalid="ignore"):  # a move beyond counting is on no mark
            off = np.abs(moves / step - (moves / step).round())
        if 1e-6 < jitter < _MAX_JITTER and np.mean(off < min(3 * jitter, 0.3)) >= _ON_MARKS:
            has_third = ordered.item(-2) - ordered.item(1) > 1.7 * step
            is_small = abs(ordered.item(n // 2)) >= _MIN_STEPS_IN_LEVEL * step
            return step if has_third or is_small else 0.0
    return 0.0


def gauge_step(ordered: Floats) -> float:
    """The least difference that the readings can show, as far as they tell it."""
    n = len(ordered)
    usual = ordered.item(n // 2)
    # Rounding parts equal readings, and a non-detect lies just beyond its limit.
    slack = min(2e-11 * abs(usual), 1e-6 * (ordered.item(-1) - ordered.item(0)))
    below = int(ordered.searchsorted(usual - slack))
    above = int(ordered.searchsorted(usual + slack, "right"))
    neighbours = [ordered.item(place) for place in (below - 1, above) if 0 <= place < n]
    nearest = min(neighbours, key=lambda value: abs(value - usual), default=usual)
    others = n - (above - below)
    is_far = 2 * others < n and abs(nearest - usual) > _FAR * abs(usual) > 0
    if others > max(_VARIED_SHARE * n, 1) and not is_far:
        return abs(nearest - usual)
    # Among readings so nearly constant, the nearest other one may itself be the outlier.
    place = min(_last_place(usual), _last_place(nearest))
    if 1 < place < inf and abs(usual) < _MAX_WHOLE:
        place = 1.0
    credible = max(_MAX_LAST_PLACES * place, abs(usual) / _MIN_STEPS_IN_READING)
    return min(abs(nearest - usual), credible, _MAX_READINGS_IN_STEP * abs(usual) or inf)


def _last_place(value: float) -> float:
    """The unit of the value's last decimal digit; infinite for 0, and for a ratio such as 1/3."""
    digits, exponent = f"{abs(value):.11e}".replace(".", "").split("e")
    used = len(digits.rstrip("0"))
    return float(f"1e{int(exponent) + 1 - used}") if 0 < used < _RATIO_DIGITS else inf
