"""Several results together: a line for each, their warnings, and what chance alone would give."""

from collections.abc import Sequence

from ..._base.words import counted, place, probability, subject
from ..._results import Result
from .phrases import where
from .result import describe, told_already
from .text_table import table

_STATUS = {"signal": "SIGNAL", "no_signal": "no signal", "not_assessable": "not assessable"}
_RULE = f"\n\n{'-' * 72}\n"
_MOST_NAMED = 10


def describe_all(results: Sequence[Result], *, many: bool, details: bool = False) -> str:
    """Many results begin with an overview, and end with their summary."""
    parts = [describe(result, details=details) for result in results]
    if not many:
        return parts[0]
    return _RULE.join(["\n".join(table(overview_rows(results))), *parts, by_chance(results)])


def overview_rows(results: Sequence[Result]) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = [("series", "n", "verdict", "p-value", "findings")]
    for result in results:
        name, p = subject(result.name, result.group), ""
        if result.p_value is not None and not result.reason:
            p = probability(result.p_value, result.p_is_bound)
        found = "; ".join(f"{f.kind} {place(where(f), result)}" for f in result.findings)
        rows.append((name, str(result.n), _STATUS[result.status], p, found))
    return rows


def by_chance(results: Sequence[Result]) -> str:
    assessed = [result for result in results if not result.reason]
    if not assessed:
        return f"None of the {len(results):,} series could be assessed."
    signals = counted(sum(result.signal for result in assessed), "signal")
    expected = round(sum(map(_false_alarm_rate, assessed)), 6)
    return (
        f"{signals} among {len(assessed):,} series assessed. If all were stable, chance alone "
        f"would give at most {expected:g} {'signal' if expected == 1 else 'signals'} on average."
    )


def warnings_of(results: Sequence[Result], *, beside_text: bool) -> list[str]:
    """Each warning once, with the series that it concerns. The text has said some already."""
    subjects: dict[str, list[str]] = {}
    for result in results:
        said = told_already(result) if beside_text else []
        for warning in result.warnings:
            if warning not in said:
                subjects.setdefault(warning, []).append(subject(result.name, result.group))
    return [
        f"{_some(names)}: {warning}" if len(names) < len(results) else warning
        for warning, names in subjects.items()
    ]


def _some(names: Sequence[str]) -> str:
    listed = ", ".join(names[:_MOST_NAMED])
    return (
        listed if len(names) <= _MOST_NAMED else f"{listed} and {len(names) - _MOST_NAMED:,} more"
    )


def _false_alarm_rate(result: Result) -> float:
    """Under the nearest rule it can exceed alpha."""
    if result.charts and result.charts[0].rule == "nearest":
        return sum(chart.attained_alpha for chart in result.charts)
    return result.alpha
