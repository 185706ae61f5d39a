"""The work of `runscan check`: every series of a file through one design."""

from collections.abc import Sequence
from typing import NamedTuple

from runscan_tables._errors import ArgumentError, TooLargeError

from .._base.progress import track
from .._base.sample import Sample, sample_of
from .._base.series import Series
from .._base.words import subject
from .._deciding.design import Design
from .._locating.spec import Spec
from .._results import Result
from .assess import assess, why_too_short, with_spec
from .verdict import verdict

_MOST_SECONDS = 120
_ALWAYS_QUICK = 150  # values in a series: the shipped tables serve, or the exact chains do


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
    spec: Spec | None = None,
) -> Checked:
    """Refuse what cannot be done, and only then assess. The series take successive seeds."""
    many = grouped or len(series) > 1
    samples = [_named_sample(one) if many else sample_of(one) for one in series]
    problems = [why_too_short(sample, design) for sample in samples]
    if problems[0] and not many:
        raise ArgumentError(problems[0])

    results = []
    for index in track(range(len(samples)), "series"):
        sample = samples[index]
        if problem := problems[index]:
            reason = problem[0].upper() + problem[1:]
            result = verdict(sample, design.chart, design.alpha, reason=reason)
        else:
            result = assess(sample, design, None if seed is None else seed + index)
        results.append(with_spec(result, sample, spec))
    return Checked(series, results, many)


def _named_sample(series: Series) -> Sample:
    try:
        return sample_of(series)
    except (ArgumentError, TooLargeError) as error:
        raise type(error)(f"{subject(series.name, series.group)}: {error}") from None
