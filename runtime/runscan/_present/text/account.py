"""The phases as a table, the notes, and the count against a specification."""

from collections.abc import Sequence
from math import ceil, floor, log10

from ..._base.words import counted, measurement, span, unit
from ..._results import Note, Phase, Result
from ..._results.spec import SpecCount

_MOST_OUTLIER_NOTES = 3


def phase_rows(result: Result) -> list[tuple[str, ...]]:
    """A heading and a row for each phase. A column that would be empty is left out."""
    phases, spec = result.phases, result.spec
    labelled = any(p.start_label not in (None, "", str(p.start)) for p in phases)
    columns = {
        "phase": [str(number) for number in range(1, len(phases) + 1)],
        f"from {result.label_name or ''}".strip()[:25]: [
            (phase.start_label or "") if labelled else "" for phase in phases
        ],
        f"{unit(result)}s": [span(phase.start, phase.end) for phase in phases],
        "median": [level(phase.median, result) for phase in phases],
        "spread": [spread(phase) for phase in phases],
        "drift": [drift(phase, result) for phase in phases],
        "change": [phase.change or "" for phase in phases],
        "began (95%)": [_began(phase, labelled) for phase in phases],
    }
    if spec is not None:
        counts = zip(spec.outside_by_phase, spec.n_by_phase, strict=True)
        columns["outside"] = [f"{outside:,} of {n:,}" for outside, n in counts]
    filled = [[name, *cells] for name, cells in columns.items() if any(cells)]
    return list(zip(*filled, strict=True))


def level(value: float, result: Result) -> str:
    """To the digits that the quietest phase bears."""
    spreads = [phase.spread for phase in result.phases if phase.spread]
    return measurement(value, 3 * min(spreads, default=0), result)


def spread(phase: Phase) -> str:
    return measurement(phase.spread, 10 * phase.spread)


def drift(phase: Phase, result: Result) -> str:
    if phase.slope is None:
        return ""
    size = measurement(abs(phase.slope), phase.slope)
    return f"{'−' if phase.slope < 0 else '+'}{size} per {unit(result)}"


def _began(phase: Phase, labelled: bool) -> str:
    if phase.start_interval is None:
        return ""
    earliest, latest = phase.earliest_label, phase.latest_label
    if not (labelled and earliest and latest):
        return span(*phase.start_interval)
    return earliest if earliest == latest else f"{earliest} to {latest}"


def note_texts(notes: Sequence[Note], *, details: bool) -> list[str]:
    """A long, dirty series has outliers by the hundred: without `details`, most are counted."""
    outliers = [note.text for note in notes if note.kind == "outlier"]
    if not details and len(outliers) > _MOST_OUTLIER_NOTES + 1:
        more = len(outliers) - _MOST_OUTLIER_NOTES
        outliers[_MOST_OUTLIER_NOTES:] = [f"Outliers in {more:,} more places: see --details."]
    return outliers + [note.text for note in notes if note.kind != "outlier"]


def spec_sentences(spec: SpecCount) -> list[str]:
    if spec.low is None:
        limits = f"at most {spec.high:.15g}"
    elif spec.high is None:
        limits = f"at least {spec.low:.15g}"
    else:
        limits = f"{spec.low:.15g} to {spec.high:.15g}"
    counts = ((spec.below, "below"), (spec.above, "above"))
    sides = ", ".join(f"{count:,} {side}" for count, side in counts if count)
    sentences = [
        f"Outside the specification ({limits}): {spec.outside:,} of {counted(spec.n, 'value')}"
        + (f" ({sides})." if sides else ".")
    ]
    if spec.undecided:
        sentences.append(f"{counted(spec.undecided, 'non-detect')} may be inside or outside.")
    if spec.upper_bound is not None:
        sentences.append(
            f"With 95% confidence at most {_percent(spec.upper_bound)} lie outside, while the "
            "process stays as it was and its values are independent."
        )
    return sentences


def _percent(bound: float) -> str:
    """To three digits, rounded up so that it stays a bound."""
    step = 10.0 ** (floor(log10(100 * bound)) - 2)
    return f"{ceil(100 * bound / step - 1e-9) * step:.3g}%"
