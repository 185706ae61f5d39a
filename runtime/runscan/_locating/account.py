"""The account under a verdict: phases, findings and notes."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np

from .._base.arrays import Positions
from .._base.sample import Sample, median_of_sorted
from .._charts.runs import CLUSTERED
from .._results import Evidence, Finding, quick
from .._results.phases import Note, Phase
from .changes import change_between, differ
from .cycles import period_of
from .figures import Figures, figures_of
from .findings import findings_of, pattern_finding
from .moments import centred, moments
from .notes import correlation_note, cycle_note, outlier_notes
from .outliers import wild_among
from .outline import Cut, Outline, outline
from .timing import Timing

_new_phase = quick(Phase)


class Account(NamedTuple):
    """`warnings` repeats the note on autocorrelation after a signal, where programs look for it."""

    phases: tuple[Phase, ...]
    findings: tuple[Finding, ...]
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]


def account(sample: Sample, signal: bool, charts: Sequence[Evidence]) -> Account:
    """What there is to tell about one value or more; a signal takes two. `charts` may be empty."""
    return _of_a_signal(sample, charts) if signal else _of_one_phase(sample)


def _of_one_phase(sample: Sample) -> Account:
    """Most results come this way, so it keeps to a dozen array operations."""
    values, ordered, n = sample.values, sample.ordered, len(sample.values)
    median, usual = median_of_sorted(ordered), values
    lowest, highest, notes = ordered.item(0), ordered.item(-1), []
    entries = None if sample.kept is None else _entries(sample)
    if (wild := wild_among(values, ordered)) is not None:
        notes = outlier_notes(sample, wild, np.full(n, median))
        usual, places = values[~wild], _entries(sample)[~wild]
        lowest, highest, entries = float(usual.min()), float(usual.max()), places - places[0]

    x, _ = centred(usual, median, highest - lowest)
    squares, correlation = moments(x)
    if period := period_of(x, entries, squares, correlation):
        notes.append(cycle_note(sample, period, signal=False))
    elif note := correlation_note(sample, correlation, signal=False, phases=1):
        notes.append(note)
    spread = (highest - lowest) * sqrt(squares / max(len(x) - 1, 1))
    phase = _new_phase(**sample.stretch(0, n), n=n, median=median, spread=spread)
    return Account((phase,), (), tuple(notes), ())


def _of_a_signal(sample: Sample, charts: Sequence[Evidence]) -> Account:
    values, entries = sample.values, _entries(sample)
    signalling = [chart for chart in charts if chart.signal]
    found = outline(values, sample.ordered, entries, {chart.side for chart in signalling})
    figures, cuts = _measured(sample, entries, found)
    phases, changes = [_phase(sample, figures[0], None, None)], []
    for (before, after), cut in zip(pairwise(figures), cuts, strict=True):
        changes.append(change_between(before, after, cut.of_level, cut.of_spread))
        phases.append(_phase(sample, after, changes[-1].word, cut.timing))

    findings = findings_of(sample, figures, changes, charts)
    if not findings:
        words = "the values wander, and no one change stands out"
        if found.period:
            words = "the values rise and fall in a cycle"
        elif any(chart.chart == "runs" for chart in signalling):
            words = CLUSTERED
        findings = (pattern_finding(sample, figures[0], words, charts),)

    notes = outlier_notes(sample, found.wild, found.expected) if found.wild.any() else []
    if found.period:
        notes.append(cycle_note(sample, found.period, signal=True))
    if note := correlation_note(sample, found.correlation, signal=True, phases=len(phases)):
        return Account(tuple(phases), findings, (*notes, note), (note.text,))
    return Account(tuple(phases), findings, tuple(notes), ())


def _entries(sample: Sample) -> Positions:
    """Each value's place in time, from 0. Missing and excluded observations leave gaps."""
    return np.arange(len(sample.values)) if sample.kept is None else sample.kept - sample.kept[0]


def _measured(
    sample: Sample, entries: Positions, found: Outline
) -> tuple[list[Figures], list[Cut]]:
    """The figures of each phase, and the cuts between them, without any that no figure shows."""
    measure = partial(figures_of, sample.values, entries, found.wild)
    ends, sloped = found.pieces
    figures, cuts = [measure(0, ends[1], sloped[0])], []
    for cut, (start, stop), is_sloped in zip(
        found.cuts, pairwise(ends[1:]), sloped[1:], strict=True
    ):
        phase = measure(start, stop, is_sloped)
        if differ(figures[-1], phase, cut.of_spread):
            figures.append(phase)
            cuts.append(cut)
        else:
            figures[-1] = measure(figures[-1].start, stop, False)
    return figures, cuts


def _phase(sample: Sample, figures: Figures, change: str | None, timing: Timing | None) -> Phase:
    slope, start_level, end_level = figures.line or (None, None, None)
    when = timing and sample.stretch(timing.earliest, timing.latest + 1)
    return _new_phase(
        **sample.stretch(figures.start, figures.stop),
        n=figures.n,
        median=figures.median,
        spread=figures.spread,
        slope=slope,
        start_level=start_level,
        end_level=end_level,
        change=change,
        start_interval=(when["start"], when["end"]) if when else None,
        earliest_label=when.get("start_label") if when else None,
        latest_label=when.get("end_label") if when else None,
    )
