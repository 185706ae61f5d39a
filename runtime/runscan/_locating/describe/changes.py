"""How one phase differs from another, as their statistics bear it out."""

from collections.abc import Sequence
from math import hypot, isclose, log, sqrt
from typing import NamedTuple

from .phase_statistics import PhaseStatistics, pooled_spread

# Moves "Single changes": spread × 3.
_MEDIAN_SE_FACTOR = 1.25  # the standard error of a median over that of a mean: about sqrt(π / 2)
# Moves "Single changes": +1 sd.
_DISTINCT_Z = 3.0  # standard errors between two levels that are not alike
# Moves "Curves and wandering": exponential growth.
_SAME_SPREAD = 0.1  # the log of a ratio of spreads that is not worth a word

# These move no row: see test_changes.py.
_DISTINCT_SPREAD_Z = 4.0  # standard errors, for a change of spread to be told beside one of level
_LINKED_SPREAD = 2  # a spread follows the level while it grows by less than this times as much
_RETURNED_SPREAD = 2  # the ratio within which a spread is back where it was
_EXCURSION_RANGE = 0.8  # of an excursion's levels, over its distance from the level that it left
_MIN_JUMP = 1.5  # in drifts per observation
_LASTING_JUMP = 0.5  # the share of a jump that must show in the medians, for a new level
# So that noiseless data still ranks.
_MAX_EFFECT_SIZE = 1e6  # a difference over a spread
_MIN_SPREAD_RATIO = 0.01


class Change(NamedTuple):
    """What changed at a cut. `word` is the phase's `change`: the clearer of the two."""

    of_level: bool
    of_spread: bool
    word: str


def change_between(
    before: PhaseStatistics, after: PhaseStatistics, of_level: bool, of_spread: bool
) -> Change | None:
    """None if no statistic bears the cut out. The flags say which of the searches found it."""
    drifts = bool(before.line or after.line)
    if not of_spread or _log_ratio(before.spread, after.spread) < _SAME_SPREAD:
        is_same = not median_gap(after, before) and isclose(before.mean, after.mean, rel_tol=1e-13)
        if not of_level or (is_same and not drifts):
            return None
        return Change(True, False, _level_word(before, after))
    if drifts and of_level:
        return Change(True, True, _level_word(before, after))

    # Either search can mistake the other's change for its own, so the statistics decide.
    error = _MEDIAN_SE_FACTOR * hypot(*(phase.spread / sqrt(phase.n) for phase in (before, after)))
    moved = 0.0 if drifts else abs(_level_shift(before, after)) / error
    if moved > max(spread_z(after, [before]), 0.0 if of_level else _DISTINCT_Z):
        return Change(
            True, of_level and not _spread_follows_level(before, after), direction(after, before)
        )
    word = "wider" if after.spread > before.spread else "narrower"
    return Change(of_level and moved > _DISTINCT_Z, True, word)


def _level_word(before: PhaseStatistics, after: PhaseStatistics) -> str:
    if before.line or after.line:
        shift, rise = jump(before, after), median_gap(after, before)
        # A drift that starts afresh jumps too, but only back to where it was.
        if not shift or (shift > 0) != (rise > 0) or abs(rise) < _LASTING_JUMP * abs(shift):
            return "slope"
    return direction(after, before)


def _spread_follows_level(before: PhaseStatistics, after: PhaseStatistics) -> bool:
    """Whether the spread changes too little to tell, or only as a positive quantity's will."""
    low, high = sorted((before, after), key=lambda phase: phase.mean)
    if spread_z(after, [before]) < _DISTINCT_SPREAD_Z:
        return True
    if low.mean <= 0 or high.spread < low.spread:
        return False
    allowed = _log_ratio(high.mean, low.mean) + log(_LINKED_SPREAD)
    return _log_ratio(high.spread, low.spread) < allowed


def direction(phase: PhaseStatistics, other: PhaseStatistics) -> str:
    """By the medians, or where they are equal by the means."""
    return "higher" if (median_gap(phase, other) or phase.mean - other.mean) > 0 else "lower"


def median_gap(phase: PhaseStatistics, other: PhaseStatistics) -> float:
    """0 also where only rounding parts them, as it parts 0.15 from the mean of 0.1 and 0.2."""
    return (
        0.0 if isclose(phase.median, other.median, rel_tol=2e-15) else phase.median - other.median
    )


def level_returns(phases: Sequence[PhaseStatistics]) -> bool:
    """Whether the last phase takes up where the first left off, with one excursion between.

    Its phases must lie on one side, and nearer to each other than to the level that they left.
    """
    before, *middle, after = phases
    if any(phase.line for phase in phases):
        return False
    if len({direction(phase, side) for phase in middle for side in (before, after)}) > 1:
        return False
    apart, medians = _level_shift(before, after), [phase.median for phase in middle]
    away = min(abs(_level_shift(side, phase)) for phase in middle for side in (before, after))
    z = _z(apart, [before, after], before.n, after.n) / _MEDIAN_SE_FACTOR
    is_one_excursion = max(medians) - min(medians) < _EXCURSION_RANGE * away
    return z < _DISTINCT_Z and abs(apart) <= away and is_one_excursion


def spread_returns(phases: Sequence[PhaseStatistics]) -> bool:
    if len(phases) > 3:
        return False
    before, middle, after = phases
    away = min(_log_ratio(middle.spread, side.spread) for side in (before, after))
    return _log_ratio(before.spread, after.spread) < min(away, log(_RETURNED_SPREAD))


def jump(before: PhaseStatistics, after: PhaseStatistics) -> float:
    """How far the level jumps between two phases; 0 where noise and drift could account for it."""
    shift = _level_shift(before, after)
    drift = sum(abs(phase.line.slope) for phase in (before, after) if phase.line)
    # The end of a line is as uncertain as the mean of a quarter of its values.
    sizes = [phase.n / 4 if phase.line else phase.n for phase in (before, after)]
    is_clear = abs(shift) > _MIN_JUMP * drift and _z(shift, [before, after], *sizes) > _DISTINCT_Z
    return shift if is_clear else 0.0


def level_z(phase: PhaseStatistics, others: Sequence[PhaseStatistics]) -> float:
    """Roughly how many standard errors the phase's level lies from that of the others."""
    difference = min(
        abs(median_gap(phase, other)) or abs(_level_shift(other, phase)) for other in others
    )
    return _z(difference, [phase, *others], phase.n, sum(other.n for other in others))


def drift_z(phase: PhaseStatistics, shift: float) -> float:
    rise = phase.last_level - phase.first_level
    return _z(hypot(rise / sqrt(3), shift), [phase], phase.n / 2, phase.n / 2)


def spread_z(phase: PhaseStatistics, others: Sequence[PhaseStatistics]) -> float:
    size = sum(other.n for other in others)
    return _log_ratio(phase.spread, pooled_spread(others)) / sqrt(1 / phase.n + 1 / size)


def _level_shift(before: PhaseStatistics, after: PhaseStatistics) -> float:
    if before.line or after.line:
        return after.first_level - before.last_level
    return median_gap(after, before) or after.mean - before.mean


def _z(
    difference: float, phases: Sequence[PhaseStatistics], size: float, other_size: float
) -> float:
    if not difference:
        return 0.0
    spread = max(pooled_spread(phases), abs(difference) / _MAX_EFFECT_SIZE)
    return abs(difference) / spread / sqrt(1 / size + 1 / other_size)


def _log_ratio(spread: float, other: float) -> float:
    if spread == other:
        return 0.0
    return -log(max(min(spread, other) / max(spread, other), _MIN_SPREAD_RATIO))
