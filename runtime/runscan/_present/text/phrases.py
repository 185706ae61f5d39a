"""The sentences and table rows that the text, the picture and the report have in common."""

from collections.abc import Sequence

from runscan_tables._statistics import DIRECTIONS

from ..._base.words import (
    Where,
    counted,
    measurement,
    p_clause,
    printable,
    subject,
)
from ..._results import Evidence, Result, Stretch

_SIGNS = {">=": "≥", "<=": "≤"}
_MEASURES = {
    "value": "value",
    "mean": "mean",
    "sd": "standard deviation",
    "range": "range",
    "rate": "rate",
}


def where(stretch: Stretch) -> Where:
    return {
        "start": stretch.start,
        "end": stretch.end,
        "start_label": stretch.start_label,
        "end_label": stretch.end_label,
    }


def verdict(result: Result) -> str:
    name = subject(result.name, result.group)
    if result.reason or result.p_value is None:
        return f"Not assessable: {name}." if name else "Not assessable."
    figures = f"({p_clause(result.p_value, result.p_is_bound)}, alpha = {result.alpha:g})"
    if result.signal:
        return f"Signal: {name or 'the series'} was not stable {figures}."
    return f"No evidence of a change{f' in {name}' if name else ''} {figures}."


def entries(count: int, measure: str, subgroup_size: int) -> str:
    """ "68 values", or "25 means of 5"."""
    if subgroup_size == 1:
        return counted(count, _MEASURES[measure])
    return (
        f"{counted(count, _MEASURES['mean' if measure == 'value' else measure])} of {subgroup_size}"
    )


def skipped(missing: int, excluded: int) -> str:
    """ " (2 missing, 12 left out)", or nothing."""
    counts = ((missing, "missing"), (excluded, "left out"))
    listed = ", ".join(f"{count:,} {why}" for count, why in counts if count)
    return f" ({listed})" if listed else ""


def data(result: Result) -> str:
    """What was charted, and how much was left out."""
    text = f"Charted {entries(result.n, result.measure, result.subgroup_size)}"
    if source := result.name:
        if result.subgroup_size > 1:
            source = source.removeprefix(f"{result.measure} of ")
        text += f' from "{printable(source)}"'
    text += skipped(result.missing, result.excluded)
    if summary := result.summary:
        figures = (summary.median, summary.min, summary.max)
        text += ": median {}, from {} to {}".format(*(_value(v, result) for v in figures))
    return f"{text}."


def chart_name(chart: str, window: int | None, pattern: Sequence[str] | None) -> str:
    setting = f", window {window}" if window else f" {','.join(pattern)}" if pattern else ""
    return f"{chart} chart{setting}"


def condition(chart: Evidence, result: Result) -> str:
    """What makes a value a one: "≥ 74.00872"."""
    if chart.threshold is None:
        low, high = chart.zone or (None, None)
        ends = [f"{sign} {end:.15g}" for sign, end in (("≥", low), ("<", high)) if end is not None]
        return " and ".join(ends) or "of any size"
    shown = f"{chart.threshold:.15g}" if chart.p0 is None else _value(chart.threshold, result)
    text = f"{_SIGNS.get(chart.comparison, chart.comparison)} {shown}"
    return f"{text} from the median" if chart.side == "spread" else text


def ones(chart: Evidence, result: Result) -> str:
    return f"{counted(chart.n1, 'value')} {condition(chart, result)}"


def limit(chart: str, value: int | None) -> str:
    if value is None:
        return "none"
    return f"{value} or {'more' if DIRECTIONS[chart] > 0 else 'fewer'}"


def _value(value: float, result: Result) -> str:
    """To about a thousandth of the data's range, or finer where wild values stretch that."""
    assert result.summary is not None
    resolution = (result.summary.max - result.summary.min) / 10
    if result.phases:
        longest = max(result.phases, key=lambda phase: phase.n)
        resolution = min(resolution, 10 * longest.spread or abs(longest.median) / 100 or resolution)
    return measurement(value, resolution, result)
