"""The work of `runscan check`: every series of a file through one design."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from runscan_tables._container import one_opening
from runscan_tables._errors import MAX_SECONDS, ArgumentError, TooLargeError

from .._base.progress import track
from .._base.sample import Sample, sample_of
from .._base.series import Series
from .._base.words import probability, subject
from .._deciding.design import Design
from .._deciding.holm import holm
from .._deciding.joint import SHARPENED_MAX_N
from .._locating.spec import Spec
from .._results import Result, replace
from .assess import assess, why_too_short, with_spec
from .methods import method_of
from .methods.zero_one import without_charts
from .verdict import verdict

_WORTH_A_BATCH = 20  # series of one length


class Checked(NamedTuple):
    """Among `many` series, one that is too short is not assessable; alone, it is an error."""

    series: Sequence[Series]
    results: Sequence[Result]
    many: bool


def check(
    series: Sequence[Series],
    design: Design,
    *,
    grouped: bool = False,
    seed: int | None = None,
    specs: Sequence[Spec | None] = (),
    brief: bool = False,
) -> Checked:
    """Refuse what cannot be done, and only then assess. The series take successive seeds.

    With `brief`, a result of the screen that does not signal may come without its `charts`.
    """
    many = grouped or len(series) > 1
    sampled = _named_sample if many else sample_of
    samples = [sampled(one, any_length=design.kind.any_length) for one in series]
    problems = [why_too_short(sample, design) for sample in samples]
    if problems[0] and not many:
        raise ArgumentError(problems[0])
    results = []
    with one_opening():
        _refuse_if_slow([s for s, bad in zip(samples, problems, strict=True) if not bad], design)
        quiet = _quiet_p_values(samples, design) if brief and design.chart == "screen" else {}
        for index in track(range(len(samples)), "series"):
            sample = samples[index]
            if problem := problems[index]:
                reason = problem[0].upper() + problem[1:]
                result = verdict(sample, design.chart, design.alpha, reason=reason)
            elif index in quiet:
                result = without_charts(sample, design, p_value=quiet[index])
            else:
                result = assess(sample, design, None if seed is None else seed + index)
            results.append(with_spec(result, sample, specs[index] if specs else None))
        results = _warned_if_out_of_reach(adjusted(results), samples, design)
    return Checked(series, results, many)


def adjusted(results: Sequence[Result]) -> list[Result]:
    """With `p_adjusted`: Holm's, over those that could be assessed."""
    p_values = holm([None if result.reason else result.p_value for result in results])
    return [replace(result, p_adjusted=p) for result, p in zip(results, p_values, strict=True)]


def _warned_if_out_of_reach(
    results: list[Result], samples: Sequence[Sample], design: Design
) -> list[Result]:
    """With a warning on each series that no order of its values would bring to Holm's level."""
    assessed = {i: r.p_value for i, r in enumerate(results) if r.p_value and not r.reason}
    if len(assessed) < 2:
        return results
    level, least_p_value = design.alpha / len(assessed), method_of(design.chart).least_p_value
    floors = {i: least_p_value(samples[i], design) for i, p in assessed.items() if p > level}
    floors = {index: floor for index, floor in floors.items() if floor > level}
    if not floors:
        return results
    remedy = "collect more values" if design.chart == "screen" else "use --chart screen"
    warning = (
        f"Holm's correction for {len(assessed):,} series starts at p = {probability(level)}, and "
        f"this chart's p-value cannot fall below {probability(min(floors.values()))} here. So even "
        f"a gross change cannot survive it alone. Check fewer series at once, or {remedy}."
    )
    return [
        replace(result, warnings=(*result.warnings, warning)) if index in floors else result
        for index, result in enumerate(results)
    ]


def _quiet_p_values(samples: Sequence[Sample], design: Design) -> dict[int, float]:
    """Of the samples that could signal and do not, where many short ones can be decided at once."""
    by_length: dict[int, list[int]] = {}
    for index, sample in enumerate(samples):
        by_length.setdefault(len(sample.values), []).append(index)
    found = {}
    for n, places in by_length.items():
        if len(places) >= _WORTH_A_BATCH and 0 < n <= SHARPENED_MAX_N:
            from .batch import decide_all

            many = decide_all(np.array([samples[place].values for place in places]), design)
            for row in np.flatnonzero(many.assessable & ~many.signal).tolist():
                found[places[row]] = many.p_value.item(row)
    return found


def _named_sample(series: Series, *, any_length: bool) -> Sample:
    try:
        return sample_of(series, any_length=any_length)
    except (ArgumentError, TooLargeError) as error:
        raise type(error)(f"{subject(series.name, series.group)}: {error}") from None


def _refuse_if_slow(samples: Sequence[Sample], design: Design) -> None:
    """By formula and not by the clock, so that every machine serves the same requests."""
    seconds = method_of(design.chart).seconds(samples, design) if len(samples) > 1 else 0
    if seconds > MAX_SECONDS:
        raise TooLargeError(
            f"these {len(samples):,} series would take about {seconds / 60:,.0f} minutes. Chart "
            "the means of subgroups (--subgroup 10), or a part of the file (--rows)."
        )
