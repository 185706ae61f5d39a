"""Notes on outliers, cycles and autocorrelation: advice that never moves the verdict."""

from math import inf, sqrt

import numpy as np

from ..._base.arrays import Bits, Floats
from ..._base.sample import Sample, median_of_sorted
from ..._base.words import place, unit
from ..._results.phases import Note
from ..estimate.outliers import marked_runs

# Standard errors that a correlation must reach.
# These two move "Outliers and cycles": the column of correlation.
_CRITICAL_Z = 2.6
_CRITICAL_Z_NEGATIVE = 3.0
# Moves "Autocorrelation": 0.3.
_CRITICAL_Z_AFTER_SIGNAL = 2.35

# These move no row: see test_note_wording.py.
MIN_CORRELATED_LENGTH = 12  # values, for a correlation to be worth a word
_MIN_CORRELATION = 0.05  # less hardly matters, however long the series
_RESOLUTION = 30  # in median residuals: an outlier's figures then show about the scatter

_ADVICE = (
    "If it is natural to this process, use --chart correlated (in Python, correlated_chart), "
    "which allows for it."
)


def outlier_notes(sample: Sample, is_outlier: Bits, expected: Floats) -> list[Note]:
    """One for each run of outliers on one side."""
    notes = []
    above, distances = sample.values > expected, np.abs(sample.values - expected)
    scatter = median_of_sorted(np.sort(distances))
    for start, stop in sorted(marked_runs(is_outlier & above) + marked_runs(is_outlier & ~above)):
        where = sample.stretch(start, stop)
        furthest = start + int(distances[start:stop].argmax())
        resolution = min(_RESOLUTION * scatter or inf, distances.item(furthest))
        value = sample.figure(sample.values.item(furthest), resolution)
        usual = sample.figure(expected.item(furthest), resolution)
        if usual[0] not in "<>":  # a non-detect is no estimate
            usual = f"about {usual}"
        if stop - start == 1:
            opening, advice = f"Outlier {place(where, sample.series)}:", "Check that reading."
        else:
            opening = f"Outliers {place(where, sample.series)}: as far as"
            advice = "Check those readings."
        text = (
            f"{opening} {value} where {usual} is usual, further out than even an "
            f"exponential tail would reach. {advice}"
        )
        notes.append(Note(**where, kind="outlier", text=text))
    return notes


def tail_note(sample: Sample, count: int) -> Note:
    n = len(sample.values)
    text = (
        f"{count:,} of the {n:,} values lie far from their neighbours: too many to be stray "
        "readings, so they count in the spread. Look for bursts, or for a second state or source."
    )
    return Note(**sample.stretch(0, n), kind="tail", text=text)


def cycle_note(sample: Sample, period: float, signal: bool) -> Note:
    length = f"{period:.2g}" if period < 10 else f"{period:.0f}"
    effect = "can cause a signal by itself" if signal else "can hide a change"
    text = (
        f"The values rise and fall in a cycle of about {length} {unit(sample.series)}s, which "
        f"{effect}. Look for a cause with that rhythm, or chart one mean from each cycle."
    )
    return Note(**sample.stretch(0, len(sample.values)), kind="cycle", text=text)


def correlation_note(sample: Sample, correlation: float) -> Note | None:
    """For a series without a signal. `correlation` is the one at lag 1."""
    advice = ". Such autocorrelation makes false alarms more common than the stated rate."
    return _correlation_note(sample, correlation, 1, _CRITICAL_Z, advice)


def correlation_warning(
    sample: Sample, correlation: float, phases: int, stands_out: bool
) -> Note | None:
    """After a signal. `correlation` is the one at lag 1 within the phases."""
    if stands_out:
        advice = (
            ". Such autocorrelation makes the p-value too small, but it is too weak to explain "
            f"the largest change. {_ADVICE}"
        )
    else:
        advice = f", and autocorrelation alone can cause a signal. {_ADVICE}"
    return _correlation_note(sample, correlation, phases, _CRITICAL_Z_AFTER_SIGNAL, advice)


def wandering_note(sample: Sample, correlation: float) -> Note:
    """After a signal that a memory explains about as well. `correlation` is the whole series'."""
    text = (
        f"Neighbouring values are alike ({correlation:.2f} at lag 1), and what was found is no "
        f"clearer than the swings that autocorrelation alone can cause. {_ADVICE}"
    )
    return Note(**sample.stretch(0, len(sample.values)), kind="correlation", text=text)


def _correlation_note(
    sample: Sample, correlation: float, phases: int, critical_z: float, advice: str
) -> Note | None:
    n = len(sample.values)
    if n < MIN_CORRELATED_LENGTH or abs(correlation) < _MIN_CORRELATION:
        return None
    z = (correlation + phases / n) * sqrt(n)  # each phase's level takes 1 / n of it away
    if correlation > 0 and z > critical_z:
        opening = "Neighbouring values are correlated"
    elif z < -_CRITICAL_Z_NEGATIVE:
        opening = "High and low values alternate"
        advice = (
            ". Such negative autocorrelation can hide a change. "
            "Look for over-adjustment, or for two sources that take turns."
        )
    else:
        return None
    within = ", apart from the changes found" if phases > 1 else ""
    text = f"{opening} ({correlation:.2f} at lag 1{within}){advice}"
    return Note(**sample.stretch(0, n), kind="correlation", text=text)
