"""The account under a verdict: phases, findings and notes."""

from collections.abc import Sequence
from itertools import compress, pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np

from .._base.arrays import Bits, Floats, Positions
from .._base.sample import Sample, median_of_sorted
from .._charts.runs import CLUSTERED
from .._results import Evidence, Finding, fast_constructor
from .._results.phases import Note, Phase
from .describe.changes import Change, change_between
from .describe.findings import findings_of, pattern_finding
from .describe.phase_statistics import PhaseStatistics, phase_statistics
from .diagnose.absorbed_correlation import LIKELY, POSSIBLE, wandering_evidence
from .diagnose.notes import (
    MIN_CORRELATED_LENGTH,
    correlation_note,
    correlation_warning,
    cycle_note,
    outlier_notes,
    tail_note,
    wandering_note,
)
from .diagnose.residual_checks import ResidualChecks, check_residuals
from .estimate.autocorrelation import centred, lag1_correlation, squares_and_correlation
from .estimate.outliers import find_outliers, stray_outliers
from .estimate.periodogram import find_period, period_of_outliers
from .segment.change_times import Timing
from .segment.outline import Outline, outline
from .segment.outline_with_memory import outline_with_memory

_new_phase = fast_constructor(Phase)


class Account(NamedTuple):
    """`warnings` repeats the note on autocorrelation after a signal, where programs look for it."""

    phases: tuple[Phase, ...]
    findings: tuple[Finding, ...]
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]


def account(
    sample: Sample, signal: bool, charts: Sequence[Evidence], *, allow_for_memory: bool = False
) -> Account:
    """What there is to tell about one value or more; a signal takes two. `charts` may be empty.

    With `allow_for_memory`, the phases show only changes that stand out from the series' memory,
    and its correlation gets no note.
    """
    if signal:
        return _of_a_signal(sample, charts, allow_for_memory)
    return _of_one_phase(sample, allow_for_memory)


def _of_one_phase(sample: Sample, allow_for_memory: bool) -> Account:
    """Most results come this way, so it keeps to a dozen array operations."""
    values, ordered, n = sample.values, sample.ordered, len(sample.values)
    median, usual = median_of_sorted(ordered), values
    lowest, highest = ordered.item(0), ordered.item(-1)
    notes: list[Note] = []
    entries = None if sample.kept is None else _entries(sample)
    period = None
    if (is_far := find_outliers(values, ordered)) is not None:
        is_outlier, notes, period = _far_values(sample, is_far, np.full(n, median))
        usual, places = values[~is_outlier], _entries(sample)[~is_outlier]
        lowest, highest, entries = float(usual.min()), float(usual.max()), places - places[0]

    x, _ = centred(usual, median, highest - lowest)
    squares, correlation = squares_and_correlation(x)
    if not (period or allow_for_memory):  # a sensor's own swings would pass for a cycle
        period = find_period(x, entries, squares, correlation)
    if period:
        notes.append(cycle_note(sample, period, signal=False))
    elif not allow_for_memory and (note := correlation_note(sample, correlation)):
        notes.append(note)
    spread = (highest - lowest) * sqrt(squares / max(len(x) - 1, 1))
    phase = _new_phase(**sample.stretch(0, n), n=n, median=median, spread=spread)
    return Account((phase,), (), tuple(notes), ())


def _of_a_signal(sample: Sample, charts: Sequence[Evidence], allow_for_memory: bool) -> Account:
    values, entries = sample.values, _entries(sample)
    signalling = [chart for chart in charts if chart.signal]
    if allow_for_memory:
        found = outline_with_memory(values, sample.ordered, entries)
    else:
        found = outline(values, sample.ordered, entries, {chart.side for chart in signalling})
    checks = check_residuals(values, found)
    is_outlier, notes, period = _far_values(sample, checks.is_outlier, checks.expected)
    statistics, changes, time_changes = _measure_phases(values, entries, is_outlier, found)
    phases = [_phase(sample, statistics[0], None, None)]
    for own, change, timing in zip(statistics[1:], changes, time_changes, strict=True):
        phases.append(_phase(sample, own, change.word, timing))

    findings = findings_of(sample, statistics, changes, charts)
    if not findings:
        words = "the values wander, and no one change stands out"
        if found.period:
            words = "the values rise and fall in a cycle"
        elif any(chart.chart == "runs" for chart in signalling):
            words = CLUSTERED
        findings = (pattern_finding(sample, statistics[0], words, charts),)

    if period := found.period or period:
        notes.append(cycle_note(sample, period, signal=True))
    if allow_for_memory:
        return Account(tuple(phases), findings, tuple(notes), ())
    doubts, warnings = _doubts(sample, found, checks, len(phases))
    return Account(tuple(phases), findings, (*notes, *doubts), warnings)


def _doubts(
    sample: Sample, found: Outline, checks: ResidualChecks, phases: int
) -> tuple[tuple[Note, ...], tuple[str, ...]]:
    """The note on correlation, and its warning where the correlation is more than possible."""
    if note := correlation_warning(sample, checks.correlation, phases, checks.stands_out):
        return (note,), (note.text,)
    evidence = wandering_evidence(found)
    if evidence < POSSIBLE or len(sample.values) < MIN_CORRELATED_LENGTH:
        return (), ()
    note = wandering_note(sample, lag1_correlation(found.deseasonalized))
    return (note,), (note.text,) if evidence >= LIKELY else ()


def _far_values(
    sample: Sample, is_far: Bits, expected: Floats
) -> tuple[Bits, list[Note], float | None]:
    """Those that are outliers, the notes on them all, and the period at which they come."""
    if not is_far.any():
        return is_far, [], None
    is_outlier = stray_outliers(sample.values, is_far, expected)
    notes = outlier_notes(sample, is_outlier, expected)
    if usual := np.count_nonzero(is_far > is_outlier):
        notes.append(tail_note(sample, int(usual)))
    return is_outlier, notes, period_of_outliers(is_far, _entries(sample))


def _entries(sample: Sample) -> Positions:
    """Each value's place in time, from 0. Missing and excluded observations leave gaps."""
    return np.arange(len(sample.values)) if sample.kept is None else sample.kept - sample.kept[0]


def _measure_phases(
    values: Floats, entries: Positions, is_outlier: Bits, found: Outline
) -> tuple[list[PhaseStatistics], list[Change], list[Timing]]:
    """The statistics of each phase, and the changes between. A cut that none shows is undone."""
    (ends, sloped), cuts = found.partition, found.cuts
    while True:
        statistics = [
            phase_statistics(values, entries, is_outlier, start, stop, is_sloped)
            for (start, stop), is_sloped in zip(pairwise(ends), sloped, strict=True)
        ]
        changes = [
            change_between(before, after, cut.of_level, cut.of_spread)
            for (before, after), cut in zip(pairwise(statistics), cuts, strict=True)
        ]
        if all(changes):
            return statistics, list(filter(None, changes)), [cut.timing for cut in cuts]
        cuts = list(compress(cuts, changes))
        sloped = [sloped[0], *compress(sloped[1:], changes)]
        ends = [0, *(cut.timing.best for cut in cuts), len(values)]


def _phase(
    sample: Sample, statistics: PhaseStatistics, change: str | None, timing: Timing | None
) -> Phase:
    slope, start_level, end_level = statistics.line or (None, None, None)
    when = timing and sample.stretch(timing.earliest, timing.latest + 1)
    return _new_phase(
        **sample.stretch(statistics.start, statistics.stop),
        n=statistics.n,
        median=statistics.median,
        spread=statistics.spread,
        slope=slope,
        start_level=start_level,
        end_level=end_level,
        change=change,
        start_interval=(when["start"], when["end"]) if when else None,
        earliest_label=when.get("start_label") if when else None,
        latest_label=when.get("end_label") if when else None,
    )
