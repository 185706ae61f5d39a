"""How one phase differs from another, as their figures bear it out."""

from collections.abc import Sequence
from math import hypot, isclose, log, sqrt
from typing import NamedTuple

from .phase_statistics import Figures, pooled_spread

_DISTINCT = 3.0  # standard errors between two levels that are not alike
_MEDIANS = 1.25  # the standard error of a median, over that of a mean
_SAME_SPREAD = 0.1  # the log of a ratio of spreads that is not worth a word
_LARGEST_RATIO = 1e6  # of a difference to a spread, so that noiseless data still ranks


class Change(NamedTuple):
    """What changed at a cut. `word` is the phase's `change`: the clearer of the two."""

    of_level: bool
    of_spread: bool
    word: str


def change_between(
    before: Figures, after: Figures, of_level: bool, of_spread: bool
) -> Change | None:
    """None if no figure bears the cut out. The flags say which of the searches found it."""
    drifts = bool(before.line or after.line)
    if not of_spread or _log_ratio(before.spread, after.spread) < _SAME_SPREAD:
        is_same = not median_gap(after, before) and isclose(before.mean, after.mean, rel_tol=1e-13)
        if not of_level or (is_same and not drifts):
            return None
        return Change(True, False, _level_word(before, after))
    if drifts and of_level:
        return Change(True, True, _level_word(before, after))

    # Either search can mistake the other's change for its own, so the figures decide.
    error = _MEDIANS * hypot(*(phase.spread / sqrt(phase.n) for phase in (before, after)))
    moved = 0.0 if drifts else abs(_leap(before, after)) / error
    if moved > max(spread_z(after, [before]), 0.0 if of_level else _DISTINCT):
        return Change(True, of_level and not _follows(before, after), direction(after, before))
    word = "wider" if after.spread > before.spread else "narrower"
    return Change(of_level and moved > _DISTINCT, True, word)


def _level_word(before: Figures, after: Figures) -> str:
    if before.line or after.line:
        leap, rise = jump(before, after), median_gap(after, before)
        # A drift that starts afresh jumps too, but only back to where it was.
        if not leap or (leap > 0) != (rise > 0) or abs(rise) < abs(leap) / 2:
            return "slope"
    return direction(after, before)


def _follows(before: Figures, after: Figures) -> bool:
    """Whether the spread changes too little to tell, or only as a positive quantity's will."""
    low, high = sorted((before, after), key=lambda phase: phase.mean)
    if spread_z(after, [before]) < _DISTINCT + 1:
        return True
    if low.mean <= 0 or high.spread < low.spread:
        return False
    return _log_ratio(high.spread, low.spread) < _log_ratio(high.mean, low.mean) + log(2)


def direction(phase: Figures, other: Figures) -> str:
    """By the medians, or where they are equal by the means."""
    return "higher" if (median_gap(phase, other) or phase.mean - other.mean) > 0 else "lower"


def median_gap(phase: Figures, other: Figures) -> float:
    """0 also where only rounding parts them, as it parts 0.15 from the mean of 0.1 and 0.2."""
    return (
        0.0 if isclose(phase.median, other.median, rel_tol=2e-15) else phase.median - other.median
    )


def level_returns(phases: Sequence[Figures]) -> bool:
    """Whether the last phase takes up where the first left off, with one excursion between.

    Its phases must lie on one side, and nearer to each other than to the level that they left.
    """
    before, *middle, after = phases
    if any(phase.line for phase in phases):
        return False
    if len({direction(phase, side) for phase in middle for side in (before, after)}) > 1:
        return False
    apart, medians = _leap(before, after), [phase.median for phase in middle]
    away = min(abs(_leap(side, phase)) for phase in middle for side in (before, after))
    z = _z(apart, [before, after], before.n, after.n) / _MEDIANS
    return z < _DISTINCT and abs(apart) <= away and max(medians) - min(medians) < 0.8 * away


def spread_returns(phases: Sequence[Figures]) -> bool:
    if len(phases) > 3:
        return False
    before, middle, after = phases
    away = min(_log_ratio(middle.spread, side.spread) for side in (before, after))
    return _log_ratio(before.spread, after.spread) < min(away, log(2))


def jump(before: Figures, after: Figures) -> float:
    """How far the level leaps between two phases; 0 where noise and drift could account for it."""
    leap = _leap(before, after)
    drift = sum(abs(phase.line.slope) for phase in (before, after) if phase.line)
    # The end of a line is as uncertain as the mean of a quarter of its values.
    sizes = [phase.n / 4 if phase.line else phase.n for phase in (before, after)]
    is_clear = abs(leap) > 1.5 * drift and _z(leap, [before, after], *sizes) > _DISTINCT
    return leap if is_clear else 0.0


def level_z(phase: Figures, others: Sequence[Figures]) -> float:
    """Roughly how many standard errors the phase's level lies from that of the others."""
    difference = min(abs(median_gap(phase, other)) or abs(_leap(other, phase)) for other in others)
    return _z(difference, [phase, *others], phase.n, sum(other.n for other in others))


def drift_z(phase: Figures, leap: float) -> float:
    rise = phase.last_level - phase.first_level
    return _z(hypot(rise / sqrt(3), leap), [phase], phase.n / 2, phase.n / 2)


def spread_z(phase: Figures, others: Sequence[Figures]) -> float:
    size = sum(other.n for other in others)
    return _log_ratio(phase.spread, pooled_spread(others)) / sqrt(1 / phase.n + 1 / size)


def _leap(before: Figures, after: Figures) -> float:
    if before.line or after.line:
        return after.first_level - before.last_level
    return median_gap(after, before) or after.mean - before.mean


def _z(difference: float, phases: Sequence[Figures], size: float, other_size: float) -> float:
    if not difference:
        return 0.0
    spread = max(pooled_spread(phases), abs(difference) / _LARGEST_RATIO)
    return abs(difference) / spread / sqrt(1 / size + 1 / other_size)


def _log_ratio(spread: float, other: float) -> float:
    if spread == other:
        return 0.0
    return -log(max(min(spread, other) / max(spread, other), 0.01))
