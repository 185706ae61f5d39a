"""One series through a design, whichever method decides."""

from typing import TypeVar

from numpy.typing import ArrayLike

from runscan_tables._errors import ArgumentError

from .._base.arguments import Interval
from .._base.sample import Sample, sample_of
from .._base.series import Series
from .._deciding.design import Design
from .._locating.capability import with_capability
from .._locating.spec import Spec, count_outside, spec_of
from .._results import Result, replace
from .methods import method_of
from .verdict import NO_VALUES

Made = TypeVar("Made", bound=Result)


def assess_one(
    y: ArrayLike | Series, design: Design, seed: int | None, spec: Interval | None
) -> Result:
    limits = None if spec is None else spec_of(spec)
    sample = sample_of(y, any_length=design.kind.any_length)
    if problem := why_too_short(sample, design):
        raise ArgumentError(problem)
    return with_spec(assess(sample, design, seed), sample, limits)


def assess(sample: Sample, design: Design, seed: int | None = None) -> Result:
    """The sample must be long enough for the design: see `why_too_short`."""
    return method_of(design.chart).assess(sample, design, seed)


def why_too_short(sample: Sample, design: Design) -> str | None:
    return design.misfit(len(sample.values)) if len(sample.values) else NO_VALUES


def with_spec(result: Made, sample: Sample, spec: Spec | None) -> Made:
    if spec is None:
        return result
    counted = count_outside(sample, spec, result.phases, stable=result.status == "no_signal")
    return replace(result, spec=with_capability(counted, sample, result))
