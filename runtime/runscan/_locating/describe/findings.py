"""From phases to findings: each change once, as the phase that it begins."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..._base.sample import Sample
from ..._base.words import pair, place, span
from ..._results import Evidence, Finding, fast_constructor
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
from .finding_kinds import KINDS
from .phase_statistics import PhaseStatistics, combined

# Moves no row: see test_changes.py.
_MAX_EXCURSION_PHASES = 3


_new_finding = fast_constructor(Finding)


class _Draft(NamedTuple):
    """A finding in the making. `z` only ranks it."""

    z: float
    phase: PhaseStatistics
    kind: str
    median_outside: float | None
    text: str


def findings_of(
    sample: Sample,
    phases: Sequence[PhaseStatistics],
    changes: Sequence[Change],
    charts: Sequence[Evidence],
) -> tuple[Finding, ...]:
    """`changes[i]` lies between the phases i and i + 1. The strongest finding comes first."""
    levels = _contrasts(sample, phases, [change.of_level for change in changes], level_returns)
    spreads = _contrasts(sample, phases, [change.of_spread for change in changes], spread_returns)
    draft = [
        *(_level(sample, phase, others) for phase, others in levels if not phase.line),
        *(_spread(sample, phase, others) for phase, others in spreads),
        *(
            _drift(sample, phase, before)
            for before, phase in zip([None, *phases], phases, strict=False)
            if phase.line
        ),
    ]
    draft.sort(key=lambda one: -one.z)
    return tuple(_finding(sample, one, charts) for one in draft)


def pattern_finding(
    sample: Sample, whole: PhaseStatistics, words: str, charts: Sequence[Evidence]
) -> Finding:
    text = f"Pattern {_place(sample, whole)}: {words}."
    return _finding(sample, _Draft(0.0, whole, "pattern", None, text), charts)


def _contrasts(
    sample: Sample,
    phases: Sequence[PhaseStatistics],
    changed: list[bool],
    returns: Callable[[Sequence[PhaseStatistics]], bool],
) -> Iterator[tuple[PhaseStatistics, list[PhaseStatistics]]]:
    """Each phase that a change begins, with the one before; or an excursion and its neighbours."""
    before = 0
    while before < len(changed):
        after = before + 1
        if changed[before]:
            ends = range(after + 1, min(after + _MAX_EXCURSION_PHASES, len(changed)) + 1)
            back = next((e for e in ends if changed[e - 1] and returns(phases[before : e + 1])), 0)
            if back:
                yield combined(sample.values, phases[after:back]), [phases[before], phases[back]]
                after = back
            else:
                yield phases[after], [phases[before]]
        before = after


def _level(sample: Sample, phase: PhaseStatistics, others: list[PhaseStatistics]) -> _Draft:
    outside = combined(sample.values, others)
    kind, rest = direction(phase, outside), _whereabouts(sample, phase, others)
    figures = "median {} against {} {}".format(*sample.pair(phase.median, outside.median), rest)
    if outside.line:
        if draft := _set_back(sample, phase, outside):
            return draft
        reached = sample.figure(outside.line.last, outside.line.last - outside.line.first)
        figures += f", where the drift had reached {reached}"
    elif not median_gap(phase, outside):  # counts and coarse readings can move and leave it there
        median = sample.figure(phase.median, 0.0)
        means = "mean {} against {}".format(*pair(phase.mean, outside.mean))
        figures = f"{means} {rest}; median {median} against {median}"
    text = f"{kind.capitalize()} {_place(sample, phase)}: {figures}."
    return _Draft(level_z(phase, others), phase, kind, outside.median, text)


def _set_back(sample: Sample, phase: PhaseStatistics, drift: PhaseStatistics) -> _Draft | None:
    """A level against the end of the drift before it, where the drift's median would mislead."""
    kind = "higher" if phase.median > drift.last_level else "lower"
    if median_gap(phase, drift) and (kind == direction(phase, drift) or not jump(drift, phase)):
        return None
    text = "{} {}: median {} against {} at the end of the drift before.".format(
        kind.capitalize(), _place(sample, phase), *sample.pair(phase.median, drift.last_level)
    )
    return _Draft(level_z(phase, [drift]), phase, kind, None, text)


def _spread(sample: Sample, phase: PhaseStatistics, others: list[PhaseStatistics]) -> _Draft:
    outside = combined(sample.values, others)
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
    return _Draft(spread_z(phase, others), phase, kind, outside.median, text)


def _drift(sample: Sample, phase: PhaseStatistics, before: PhaseStatistics | None) -> _Draft:
    rise = phase.last_level - phase.first_level
    kind = "higher" if rise > 0 else "lower"
    first, last = sample.pair(phase.first_level, phase.last_level)
    text = f"Drifting {kind} {_place(sample, phase)}: from about {first} to {last}"
    shift, outside = 0.0, None
    if before:
        if shift := jump(before, phase):
            left = sample.figure(before.last_level, min(abs(shift), abs(rise)))
            text += f", after a {'jump' if shift > 0 else 'drop'} from {left}"
        # A drift departs from the phase before only if it leaves that phase's median behind.
        if median_gap(phase, before) and direction(phase, before) == kind:
            outside = before.median
    text += f"; median {sample.figure(phase.median, rise)}."
    return _Draft(drift_z(phase, shift), phase, kind, outside, text)


def _place(sample: Sample, phase: PhaseStatistics) -> str:
    return place(sample.stretch(phase.start, phase.stop), sample.series)


def _whereabouts(sample: Sample, phase: PhaseStatistics, others: list[PhaseStatistics]) -> str:
    """The range of the other figure: in one word only where that word is exact."""
    if len(others) == 1 and others[0].start == 0:
        return "before"
    if phase.n + sum(other.n for other in others) == len(sample.values):
        return "elsewhere"
    spans = (span(sample.number(other.start), sample.number(other.stop - 1)) for other in others)
    return f"in {' and '.join(spans)}"


def _finding(sample: Sample, draft: _Draft, charts: Sequence[Evidence]) -> Finding:
    where = sample.stretch(draft.phase.start, draft.phase.stop)
    low, high = sorted((where["start"], where["end"]))

    def shows(index: int) -> tuple[bool, bool, float]:
        chart = charts[index]
        agrees = chart.chart == "step" or KINDS[chart.side][0] == draft.kind
        there = agrees and any(
            max(region.start, region.end) >= low and min(region.start, region.end) <= high
            for region in chart.regions
        )
        fits = (chart.side == "spread") == (draft.kind in KINDS["spread"])
        return fits, there, -(chart.p_value or 0.0)

    signalling = [index for index, chart in enumerate(charts) if chart.signal]
    return _new_finding(
        **where,
        kind=draft.kind,
        median_inside=draft.phase.median,
        median_outside=draft.median_outside,
        text=draft.text,
        chart_index=max(signalling, key=shows, default=None),
    )
