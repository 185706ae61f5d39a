"""The resolution of the gauge, which no fence may come closer than."""

from math import inf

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
