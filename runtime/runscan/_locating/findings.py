"""From phases to findings: each change once, as the phase that it begins."""

from collections.abc import Sequence
from math import hypot, log, sqrt
from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats
from .._base.sample import Sample, median_of_sorted
from .._base.words import measurement, pair, place, span
from .._results import Evidence, Finding
from .contrast import KINDS
from .figures import Figures, Line

_SPREAD = KINDS["spread"]
_DISTINCT = 3.0  # standard errors between two levels, or two spreads, that are not alike
_LARGEST_Z = 1e6


class _Told(NamedTuple):
    """A finding in the making. `z` only ranks it."""

    z: float
    phase: Figures
    kind: str
    median_outside: float | None
    text: str


def change_of(values: Floats, before: Figures, after: Figures, of_spread: bool) -> str:
    """The word for how a phase differs from the one before, as their figures bear it out."""
    if of_spread and after.spread != before.spread:
        return "wider" if after.spread > before.spread else "narrower"
    if before.line or after.line:
        jump, rise = _jump(before, after), after.median - before.median
        # A drift that starts afresh jumps too, but only back to where it was.
        is_step = jump and rise and (jump > 0) == (rise > 0) and abs(rise) > abs(jump) / 2
        if not is_step:
            return "slope"
    return _direction(values[after.start : after.stop], values[before.start : before.stop])


def findings_of(
    sample: Sample, phases: Sequence[Figures], changes: Sequence[str], charts: Sequence[Evidence]
) -> tuple[Finding, ...]:
    """`changes[i]` lies between the phases i and i + 1. The strongest finding comes first."""
    told: list[_Told] = []
    returned = False
    for index, phase in enumerate(phases):
        before = phases[index - 1] if index else None
        of_spread = before is not None and changes[index - 1] in _SPREAD
        if phase.line:
            told.append(_drift(sample, phase, phase.line, None if of_spread else before))
        if before is None or returned or (phase.line and not of_spread):
            returned = False
            continue
        others = [before]
        if index < len(changes) and (changes[index] in _SPREAD) == of_spread:
            returned = _is_return(before, phase, phases[index + 1], of_spread)
            if returned:
                others.append(phases[index + 1])
        told.append((_spread if of_spread else _level)(sample, phase, others))
    told.sort(key=lambda one: -one.z)
    return tuple(_finding(sample, one, charts) for one in told)


def pattern_finding(
    sample: Sample, whole: Figures, words: str, charts: Sequence[Evidence]
) -> Finding:
    text = f"Pattern {_place(sample, whole)}: {words}."
    return _finding(sample, _Told(0.0, whole, "pattern", None, text), charts)


def _level(sample: Sample, phase: Figures, others: list[Figures]) -> _Told:
    inside, outside = _values(sample, [phase]), _values(sample, others)
    kind, other = _direction(inside, outside), _median(outside)
    medians = "median {} against {}".format(*pair(phase.median, other))
    rest = _whereabouts(sample, phase, others)
    if phase.median == other:  # counts and coarse readings can move without moving their median
        own_mean, other_mean = _mean(inside), _mean(outside)
        figures = "mean {} against {} {}; {}".format(*pair(own_mean, other_mean), rest, medians)
        difference = own_mean - other_mean
    else:
        figures, difference = f"{medians} {rest}", phase.median - other
    if line := others[0].line:
        figures += f", where the drift had reached {measurement(line.last, line.last - line.first)}"
    z = _z(difference, [phase, *others], phase.n, len(outside))
    return _Told(z, phase, kind, other, f"{kind.capitalize()} {_place(sample, phase)}: {figures}.")


def _spread(sample: Sample, phase: Figures, others: list[Figures]) -> _Told:
    outside = _values(sample, others)
    usual, other = _pooled(others), _median(outside)
    kind = "wider" if phase.spread > usual else "narrower"
    text = "{} {}: spread {} against {} {}; median {} against {}.".format(
        kind.capitalize(),
        _place(sample, phase),
        *pair(phase.spread, usual),
        _whereabouts(sample, phase, others),
        *(measurement(median, max(phase.spread, usual)) for median in (phase.median, other)),
    )
    return _Told(_spread_z(phase.spread, usual, phase.n, len(outside)), phase, kind, other, text)


def _drift(sample: Sample, phase: Figures, line: Line, before: Figures | None) -> _Told:
    kind, rise = "higher" if line.slope > 0 else "lower", line.last - line.first
    first, last, median = (measurement(v, rise) for v in (line.first, line.last, phase.median))
    text = f"Drifting {kind} {_place(sample, phase)}: from about {first} to {last}"
    jump = _jump(before, phase) if before else 0.0
    if before and jump:
        left = measurement(_edges(before)[1], rise)
        text += f", after a {'jump' if jump > 0 else 'drop'} from {left}"
    # A drift departs from the phase before only if it leaves that phase's median behind.
    departs = before and phase.median != before.median
    other = (
        before.median
        if before and departs and (phase.median > before.median) == (rise > 0)
        else None
    )
    z = _z(hypot(rise / sqrt(3), jump), [phase], phase.n / 2, phase.n / 2)
    return _Told(z, phase, kind, other, f"{text}; median {median}.")


def _is_return(before: Figures, middle: Figures, after: Figures, of_spread: bool) -> bool:
    """Whether `after` takes up where `before` left off, which makes `middle` an excursion."""
    if of_spread:
        one, own, other = before.spread, middle.spread, after.spread
        z = _spread_z(one, other, before.n, after.n)
    elif before.line or after.line:
        return False
    else:
        one, own, other = before.median, middle.median, after.median
        z = _z(other - one, [before, after], before.n, after.n) / 1.25  # medians vary more
    return z < _DISTINCT and abs(other - one) <= min(abs(own - one), abs(own - other))


def _edges(phase: Figures) -> tuple[float, float]:
    """The level at the phase's first and last value."""
    return (phase.line.first, phase.line.last) if phase.line else (phase.median, phase.median)


def _jump(before: Figures, after: Figures) -> float:
    """How far the level leaps between two phases; 0 where noise and drift could account for it."""
    leap = _edges(after)[0] - _edges(before)[1]
    drift = sum(abs(phase.line.slope) for phase in (before, after) if phase.line)
    # The end of a line is as uncertain as the mean of a quarter of its values.
    sizes = [phase.n / 4 if phase.line else phase.n for phase in (before, after)]
    is_clear = abs(leap) > 1.5 * drift and _z(leap, [before, after], *sizes) > _DISTINCT
    return leap if is_clear else 0.0


def _z(difference: float, phases: list[Figures], size: float, other_size: float) -> float:
    if not difference:
        return 0.0
    spread = max(_pooled(phases), abs(difference) / _LARGEST_Z)
    return abs(difference) / spread / sqrt(1 / size + 1 / other_size)


def _spread_z(spread: float, other: float, size: int, other_size: int) -> float:
    if spread == other:
        return 0.0
    ratio = max(min(spread, other) / max(spread, other), 0.01)
    return -log(ratio) / sqrt(1 / size + 1 / other_size)


def _pooled(phases: list[Figures]) -> float:
    n = sum(phase.n for phase in phases)
    return hypot(*(phase.spread * sqrt(phase.n / n) for phase in phases))


def _direction(inside: Floats, outside: Floats) -> str:
    is_higher = (_median(inside), _mean(inside)) > (_median(outside), _mean(outside))
    return "higher" if is_higher else "lower"


def _values(sample: Sample, phases: list[Figures]) -> Floats:
    return np.concatenate([sample.values[phase.start : phase.stop] for phase in phases])


def _median(values: Floats) -> float:
    return median_of_sorted(np.sort(values))


def _mean(values: Floats) -> float:
    return float(np.add.reduce(values)) / len(values)


def _place(sample: Sample, phase: Figures) -> str:
    return place(sample.stretch(phase.start, phase.stop), sample.series)


def _whereabouts(sample: Sample, phase: Figures, others: list[Figures]) -> str:
    """The range of the other figure: in one word only where that word is exact."""
    if len(others) == 1 and others[0].start == 0:
        return "before"
    if phase.n + sum(other.n for other in others) == len(sample.values):
        return "elsewhere"
    spans = (span(sample.number(other.start), sample.number(other.stop - 1)) for other in others)
    return f"in {' and '.join(spans)}"


def _finding(sample: Sample, told: _Told, charts: Sequence[Evidence]) -> Finding:
    where = sample.stretch(told.phase.start, told.phase.stop)
    first, last = sorted((where["start"], where["end"]))

    def shows(index: int) -> tuple[bool, bool, float]:
        chart = charts[index]
        there = any(
            min(r.start, r.end) <= last and first <= max(r.start, r.end) for r in chart.regions
        )
        agrees = chart.chart == "step" or KINDS[chart.side][0] == told.kind
        fits = (chart.side == "spread") == (told.kind in _SPREAD)
        return fits, there and agrees, -(chart.p_value or 0.0)

    signalling = [index for index, chart in enumerate(charts) if chart.signal]
    return Finding(
        **where,
        kind=told.kind,
        median_inside=told.phase.median,
        median_outside=told.median_outside,
        text=told.text,
        chart_index=max(signalling, key=shows, default=None),
    )
