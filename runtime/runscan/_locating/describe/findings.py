"""From phases to findings: each change once, as the phase that it begins."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..._base.sample import Sample
from ..._base.words import pair, place, span
from ..._results import Evidence, Finding, quick
from .changes import (
    Change,
    direction,
    drift_z,
    jump,
    level_returns,
    level_z,
    median_gap,
    spread_returns,
    spread_z,
)
from .kinds import KINDS
from .phase_statistics import Figures, joined

_LONGEST_EXCURSION = 3  # phases

_new_finding = quick(Finding)


class _Told(NamedTuple):
    """A finding in the making. `z` only ranks it."""

    z: float
    phase: Figures
    kind: str
    median_outside: float | None
    text: str


def findings_of(
    sample: Sample, phases: Sequence[Figures], changes: Sequence[Change], charts: Sequence[Evidence]
) -> tuple[Finding, ...]:
    """`changes[i]` lies between the phases i and i + 1. The strongest finding comes first."""
    levels = _contrasts(sample, phases, [change.of_level for change in changes], level_returns)
    spreads = _contrasts(sample, phases, [change.of_spread for change in changes], spread_returns)
    told = [
        *(_level(sample, phase, others) for phase, others in levels if not phase.line),
        *(_spread(sample, phase, others) for phase, others in spreads),
        *(
            _drift(sample, phase, before)
            for before, phase in zip([None, *phases], phases, strict=False)
            if phase.line
        ),
    ]
    told.sort(key=lambda one: -one.z)
    return tuple(_finding(sample, one, charts) for one in told)


def pattern_finding(
    sample: Sample, whole: Figures, words: str, charts: Sequence[Evidence]
) -> Finding:
    text = f"Pattern {_place(sample, whole)}: {words}."
    return _finding(sample, _Told(0.0, whole, "pattern", None, text), charts)


def _contrasts(
    sample: Sample,
    phases: Sequence[Figures],
    changed: list[bool],
    returns: Callable[[Sequence[Figures]], bool],
) -> Iterator[tuple[Figures, list[Figures]]]:
    """Each phase that a change begins, with the one before; or an excursion and its neighbours."""
    before = 0
    while before < len(changed):
        after = before + 1
        if changed[before]:
            ends = range(after + 1, min(after + _LONGEST_EXCURSION, len(changed)) + 1)
            back = next((e for e in ends if changed[e - 1] and returns(phases[before : e + 1])), 0)
            if back:
                yield joined(sample.values, phases[after:back]), [phases[before], phases[back]]
                after = back
            else:
                yield phases[after], [phases[before]]
        before = after


def _level(sample: Sample, phase: Figures, others: list[Figures]) -> _Told:
    outside = joined(sample.values, others)
    kind, rest = direction(phase, outside), _whereabouts(sample, phase, others)
    figures = "median {} against {} {}".format(*sample.pair(phase.median, outside.median), rest)
    if outside.line:
        if told := _set_back(sample, phase, outside):
            return told
        reached = sample.figure(outside.line.last, outside.line.last - outside.line.first)
        figures += f", where the drift had reached {reached}"
    elif not median_gap(phase, outside):  # counts and coarse readings can move and leave it there
        median = sample.figure(phase.median, 0.0)
        means = "mean {} against {}".format(*pair(phase.mean, outside.mean))
        figures = f"{means} {rest}; median {median} against {median}"
    text = f"{kind.capitalize()} {_place(sample, phase)}: {figures}."
    return _Told(level_z(phase, others), phase, kind, outside.median, text)


def _set_back(sample: Sample, phase: Figures, drift: Figures) -> _Told | None:
    """A level against the end of the drift before it, where the drift's median would mislead."""
    kind = "higher" if phase.median > drift.last_level else "lower"
    if median_gap(phase, drift) and (kind == direction(phase, drift) or not jump(drift, phase)):
        return None
    text = "{} {}: median {} against {} at the end of the drift before.".format(
        kind.capitalize(), _place(sample, phase), *sample.pair(phase.median, drift.last_level)
    )
    return _Told(level_z(phase, [drift]), phase, kind, None, text)


def _spread(sample: Sample, phase: Figures, others: list[Figures]) -> _Told:
    outside = joined(sample.values, others)
    kind = "wider" if phase.spread > outside.spread else "narrower"
    resolution = max(phase.spread, outside.spread)
    text = "{} {}: spread {} against {} {}; median {} against {}.".format(
        kind.capitalize(),
        _place(sample, phase),
        *pair(phase.spread, outside.spread),
        _whereabouts(sample, phase, others),
        sample.figure(phase.median, resolution),
        sample.figure(outside.median, resolution),
    )
    return _Told(spread_z(phase, others), phase, kind, outside.median, text)


def _drift(sample: Sample, phase: Figures, before: Figures | None) -> _Told:
    rise = phase.last_level - phase.first_level
    kind = "higher" if rise > 0 else "lower"
    first, last = sample.pair(phase.first_level, phase.last_level)
    text = f"Drifting {kind} {_place(sample, phase)}: from about {first} to {last}"
    leap, outside = 0.0, None
    if before:
        if leap := jump(before, phase):
            left = sample.figure(before.last_level, min(abs(leap), abs(rise)))
            text += f", after a {'jump' if leap > 0 else 'drop'} from {left}"
        # A drift departs from the phase before only if it leaves that phase's median behind.
        if median_gap(phase, before) and direction(phase, before) == kind:
            outside = before.median
    text += f"; median {sample.figure(phase.median, rise)}."
    return _Told(drift_z(phase, leap), phase, kind, outside, text)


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
    low, high = sorted((where["start"], where["end"]))

    def shows(index: int) -> tuple[bool, bool, float]:
        chart = charts[index]
        agrees = chart.chart == "step" or KINDS[chart.side][0] == told.kind
        there = agrees and any(
            max(region.start, region.end) >= low and min(region.start, region.end) <= high
            for region in chart.regions
        )
        fits = (chart.side == "spread") == (told.kind in KINDS["spread"])
        return fits, there, -(chart.p_value or 0.0)

    signalling = [index for index, chart in enumerate(charts) if chart.signal]
    return _new_finding(
        **where,
        kind=told.kind,
        median_inside=told.phase.median,
        median_outside=told.median_outside,
        text=told.text,
        chart_index=max(signalling, key=shows, default=None),
    )
