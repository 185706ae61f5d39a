"""Making the baseline of one assessed series, or saying why it cannot serve."""

import hashlib
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from runscan_tables._errors import ArgumentError

from .._base.sample import Sample, sample_of
from .._base.series import Series
from .._base.words import counted, p_clause, subject
from .._deciding.design import Design, design
from .._monitoring.dependence import shows_correlation
from .._monitoring.memory_fit import FEWEST_READINGS, fit_memory
from .._results import Result
from .._results.baseline import Baseline
from .._results.memory import Memory
from .assess import assess_one

_SHORT = 50  # values: docs/technical/validation.md shows what fewer cost
_LONGEST = 1_000_000  # values: the file holds them all
_WITH_MEMORY = "correlated"  # the chart whose baseline records one
_CAVEAT = "A phase chosen by looking at the data is not a fresh test of stability."


def fix(y: ArrayLike | Series, result: Result, plan: Design, force: bool) -> Baseline:
    """The baseline of a series that `plan` has assessed, with this result."""
    sample = sample_of(y, any_length=plan.kind.any_length)
    if result.n < 2:
        raise ArgumentError(f"one value is no baseline. Collect more: {_SHORT} at the least.")
    if result.n > _LONGEST:
        raise ArgumentError(
            f"a baseline holds at most {_LONGEST:,} values, and this has {result.n:,}. "
            "Take the latest of them with --rows."
        )
    if result.signal and not force:
        raise ArgumentError(_refusal(sample, result, plan))
    memory = _memory(sample, force) if result.chart == _WITH_MEMORY else None
    return Baseline(
        name=result.name,
        group=result.group,
        measure=result.measure,
        subgroup_size=result.subgroup_size,
        detection_limits=result.detection_limits,
        rows=_rows(sample, slice(None)),
        chart=result.chart,
        alpha=result.alpha,
        status=result.status,
        p_value=result.p_value,
        p_is_bound=result.p_is_bound,
        forced=result.signal,
        notes=tuple(dict.fromkeys(note.kind for note in result.notes)),
        warnings=result.warnings + _cautions(result, sample, memory),
        spec=None if result.spec is None else (result.spec.low, result.spec.high),
        memory=memory,
        key=_key(sample),
        values=tuple((sample.values + 0.0).tolist()),
    )


def _key(sample: Sample) -> str:
    values = sample.values + 0.0  # turns -0.0 into 0.0, so that equal data has one key
    return hashlib.sha256(values.astype("<f8").tobytes()).hexdigest()[:32]


def _fitted(sample: Sample) -> Memory | None:
    spacing = 1 if sample.kept is None else int(np.median(np.diff(sample.kept)))
    return fit_memory(sample.values, spacing, int(_key(sample), 16))


def _memory(sample: Sample, force: bool) -> Memory:
    n, memory = len(sample.values), _fitted(sample)
    if memory is None:
        raise ArgumentError(
            f"the baseline is too short to measure its memory: it has {counted(n, 'value')}, and "
            f"needs {FEWEST_READINGS} readings or more, a held one counting once. Collect more."
        )
    if memory.needed > n and not force:
        raise ArgumentError(
            f"the baseline is too short for its memory: it has {n:,} values, and needs at least "
            f"{memory.needed:,}. A longer series may show a longer memory, so collect well over "
            "that.\nTo keep the series as it is, add --force; the monitor will then promise no "
            "run length."
        )
    return memory


def _cautions(result: Result, sample: Sample, memory: Memory | None) -> tuple[str, ...]:
    """What the verdict and its notes mean for monitoring."""
    said = []
    if result.signal:
        said.append(
            "The baseline was forced in spite of its signal. It mixes different states of the "
            "process, so the monitor's run length does not hold, and it may miss changes."
        )
    if outliers := [note for note in result.notes if note.kind == "outlier"]:
        listed = ",".join(_between(note.start, note.end) for note in outliers)
        said.append(
            f"The baseline holds an outlier. If it has a known cause, add --exclude {listed}."
            if listed.isdecimal()
            else f"The baseline holds outliers. If they have a known cause, add --exclude {listed}."
        )
    if memory is None:
        said += _plain_cautions(result, sample)
    elif memory.needed > result.n and not result.signal:
        said.append(
            f"The baseline is too short for its memory, with {result.n:,} values of the "
            f"{memory.needed:,} needed. The monitor's run length does not hold."
        )
    return tuple(said)


def _plain_cautions(result: Result, sample: Sample) -> list[str]:
    kinds = {note.kind for note in result.notes}
    if not result.signal and "cycle" not in kinds and shows_correlation(sample.values.tolist()):
        kinds.add("correlation")
    said = []
    if kinds & {"correlation", "cycle"}:
        fault = "correlation" if "correlation" in kinds else "a cycle"
        said.append(
            f"The baseline shows {fault}, so the monitor's run length does not hold: false alarms "
            "may come much sooner. To allow for it, add --chart correlated."
        )
    elif result.signal:
        said += _if_memory_explains(result, sample)
    if result.n < _SHORT:
        promise = (
            "The monitor" if said or result.signal else "The monitor's run length holds, but it"
        )
        said.append(
            f"The baseline is short: {counted(result.n, 'value')}. {promise} may never see a "
            f"moderate shift. Use {_SHORT} or more if you can."
        )
    return said


def _if_memory_explains(result: Result, sample: Sample) -> list[str]:
    """Advice for a signal of a chart that takes the values to be independent."""
    if not any(note.kind == "correlation" for note in result.notes):
        # A change makes values look correlated too, so the chart for that has to find none.
        if not shows_correlation(sample.values.tolist()):
            return []
        plan = design(_WITH_MEMORY, alpha=0.05)
        if assess_one(sample.values, plan, None, None).status != "no_signal":
            return []
    return [
        "Correlation could explain the signal. If each value depends on those before it, as a "
        "sensor's does, use --chart correlated."
    ]


def _if_too_short(sample: Sample) -> list[str]:
    """A memory too long for the series looks like a change, and the other way round."""
    memory = _fitted(sample)
    if memory is None or memory.needed <= len(sample.values):
        return []
    return [
        "If such wandering is usual, the baseline is too short for its memory: it has "
        f"{len(sample.values):,} values, and needs at least {memory.needed:,}."
    ]


def _refusal(sample: Sample, result: Result, plan: Design) -> str:
    assert result.p_value is not None
    figures = f"{p_clause(result.p_value, result.p_is_bound)}, alpha = {result.alpha:g}"
    name = subject(result.name, result.group) or "the series"
    lines = [f"{name} was not stable ({figures}), so it cannot serve as a baseline."]
    lines += [f"  {finding.text}" for finding in result.findings]
    lines += [f"  {note.text}" for note in result.notes if note.kind == "correlation"]
    if result.chart == _WITH_MEMORY:
        lines += _if_too_short(sample)
    elif not any("--chart correlated" in line for line in lines):
        lines += _if_memory_explains(result, sample)
    lines.append("Find the cause, and leave out the observations that it explains with --exclude.")
    lines += _last_steady_phase(sample, result, plan)
    lines.append("To keep the series as it is, add --force; the baseline will record that.")
    return "\n".join(lines)


def _last_steady_phase(sample: Sample, result: Result, plan: Design) -> list[str]:
    """The last phase without a drift; and if that fails the chart, the last one that passes."""
    lines: list[str] = []
    stop = result.n
    for phase in reversed(result.phases):
        values, stop = sample.values[stop - phase.n : stop], stop - phase.n
        if phase.slope is not None:
            continue
        size, rows = counted(phase.n, "value"), f"--rows {_rows(sample, phase.slice)}"
        if sample.series is None:
            rows += f" or y[{phase.start - 1}:{phase.end}]"
        status = assess_one(values, plan, None, None).status
        if status == "no_signal":
            which = "an earlier" if lines else "its last"
            lines += [f"Or take {which} steady phase, of {size}: {rows}", f"  {_CAVEAT}"]
            if phase is not result.phases[-1]:
                lines.append("  The process has changed since that phase.")
            return lines
        fault = "signals by itself" if status == "signal" else "cannot be assessed"
        lines = lines or [f"Its last phase without a drift, of {size} ({rows}), {fault}."]
    return [*lines, f"  {_CAVEAT}"] if lines else ["It drifts throughout, so no phase can serve."]


def _rows(sample: Sample, entries: slice) -> str:
    """The `--rows` that keep these entries, less those that are left out already."""
    if sample.series is None:
        numbers = np.arange(1, len(sample.values) + sample.missing + 1)
        excluded = np.zeros(len(numbers), bool)
    else:
        numbers, excluded = sample.series.numbers, sample.series.excluded
    pairs = zip(numbers[entries].tolist(), excluded[entries].tolist(), strict=True)
    runs = [[number for number, _ in run] for out, run in groupby(pairs, lambda p: p[1]) if not out]
    return ",".join(_between(run[0], run[-1]) for run in sorted(runs))


def _between(one: int, other: int) -> str:
    """In rising order, although the numbers of a reversed file fall."""
    return str(one) if one == other else f"{min(one, other)}-{max(one, other)}"
