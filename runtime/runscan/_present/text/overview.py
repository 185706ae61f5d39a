"""Several results together: a line for each, the worst first, and what they come to."""

from collections.abc import Sequence
from math import inf

from ..._base.words import counted, place, probability, subject
from ..._results import Result
from .phrases import where
from .result import describe, told_already
from .text_table import table

_STATUS = {"signal": "SIGNAL", "no_signal": "no signal", "not_assessable": "not assessable"}
_RULE = f"\n\n{'-' * 72}\n"
_MOST_NAMED = 10
_MOST_IN_FULL = 5
_MOST_FINDINGS = 2


def describe_all(results: Sequence[Result], *, many: bool, details: bool = False) -> str:
    """Many results begin with an overview and end with their summary.

    Of more than a few, only the worst are told in full, unless the `details` are asked for.
    """
    if not many:
        return describe(results[0], details=details)
    ranked = told = [results[index] for index in worst_first(results)]
    closing = summary(ranked)
    if not details and len(ranked) > _MOST_IN_FULL:
        told = [result for result in ranked if needs_attention(result)][:_MOST_IN_FULL]
        closing.append(f"--details tells each of the {len(ranked):,} series in full.")
    parts = [describe(result, details=details) for result in told]
    return _RULE.join(["\n".join(table(overview_rows(ranked))), *parts, "\n".join(closing)])


def survives(result: Result) -> bool:
    """Whether it signals after Holm's correction too."""
    return result.signal and result.p_adjusted is not None and result.p_adjusted <= result.alpha


def needs_attention(result: Result) -> bool:
    return result.signal or _outside(result) > 0


def worst_first(results: Sequence[Result]) -> list[int]:
    """Their places: signals that survive, values outside, other signals, and then by Ppk."""

    def rank(index: int) -> tuple[float, ...]:
        result = results[index]
        p_value, ppk = 1.0 if result.p_value is None else result.p_value, _ppk(result)
        if survives(result):
            return 0, p_value
        if outside := _outside(result):
            return 1, -outside, p_value
        if result.signal or result.reason:
            return 2 if result.signal else 3, p_value
        return 4, inf if ppk is None else ppk, p_value

    return sorted(range(len(results)), key=rank)


def overview_rows(results: Sequence[Result]) -> list[tuple[str, ...]]:
    """A heading, and a row for each. The columns of a specification are there if one is."""
    with_spec = any(result.spec for result in results)
    of_spec = ("outside", "Ppk") if with_spec else ()
    rows = [("series", "n", "verdict", "p-value", *of_spec, "findings")]
    for result in results:
        name, p = subject(result.name, result.group), ""
        if result.p_value is not None and not result.reason:
            p = probability(result.p_value, result.p_is_bound)
        verdict = _STATUS[result.status] + "*" * survives(result)
        cells = _spec_cells(result) if with_spec else ()
        rows.append((name, str(result.n), verdict, p, *cells, _found(result)))
    return rows


def summary(ranked: Sequence[Result]) -> list[str]:
    """What the overview comes to, and what its marks mean. The worst come first."""
    sentences = [_by_chance(ranked)]
    if names := [subject(r.name, r.group) for r in ranked if survives(r)]:
        sentences.append(
            f"* Still a signal after Holm's correction for the number of series: {_some(names)}."
        )
    elif any(result.signal for result in ranked):
        sentences.append("No signal survives Holm's correction for the number of series.")
    if names := [subject(r.name, r.group) for r in ranked if _outside(r)]:
        total = counted(sum(map(_outside, ranked)), "value")
        sentences.append(f"Outside the specification: {total}, of {_some(names)}.")
    elif specified := sum(result.spec is not None for result in ranked):
        sentences.append(f"No value was found outside, in {specified:,} series with limits.")
    rated = [(ppk, result) for result in ranked if (ppk := _ppk(result)) is not None]
    if rated:
        lowest = min(rated, key=lambda pair: pair[0])[1]
        name = subject(lowest.name, lowest.group)
        sentences.append(f"The lowest Ppk is {_spec_cells(lowest)[1]}, of {name}.")
    if any(_misleads(result) for _, result in rated):
        sentences.append("A Ppk in brackets may mislead; the full account of its series says why.")
    return sentences


def _outside(result: Result) -> int:
    return result.spec.outside if result.spec else 0


def _ppk(result: Result) -> float | None:
    return result.spec.ppk if result.spec else None


def _misleads(result: Result) -> bool:
    return bool(result.spec and result.spec.cautions)


def _spec_cells(result: Result) -> tuple[str, str]:
    ppk = _ppk(result)
    index = "" if ppk is None else f"({ppk:.2f})" if _misleads(result) else f"{ppk:.2f}"
    return f"{result.spec.outside:,}" if result.spec else "", index


def _found(result: Result) -> str:
    if result.reason:
        return result.reason.partition(". ")[0].rstrip(".")
    found = [f"{f.kind} {place(where(f), result)}" for f in result.findings[:_MOST_FINDINGS]]
    if (more := len(result.findings) - _MOST_FINDINGS) > 0:
        found.append(f"{more} more")
    if result.notes:
        found.append(f"note: {', '.join(dict.fromkeys(note.kind for note in result.notes))}")
    return "; ".join(found)


def _by_chance(results: Sequence[Result]) -> str:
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
