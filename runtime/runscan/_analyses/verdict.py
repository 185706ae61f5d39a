"""The Result on a sample, whichever chart has decided."""

import numpy as np

from .._base.conversion import MERGED_INTEGERS
from .._base.sample import Sample, median_of_sorted
from .._results import Evidence, Finding, Note, Phase, Result, Summary, fast_constructor, replace

NO_VALUES = "there are no values to assess: the input is empty, missing or excluded."

_new_result = fast_constructor(Result)
_new_summary = fast_constructor(Summary)


def verdict(
    sample: Sample,
    chart: str,
    alpha: float,
    *,
    reason: str | None = None,
    signal: bool = False,
    p_value: float | None = None,
    p_is_bound: bool = False,
    findings: tuple[Finding, ...] = (),
    phases: tuple[Phase, ...] = (),
    notes: tuple[Note, ...] = (),
    warnings: tuple[str, ...] = (),
    charts: tuple[Evidence, ...] = (),
) -> Result:
    """A `reason` makes it not assessable."""
    values, ordered = sample.values, sample.ordered
    summary = None
    if n := len(values):
        summary = _new_summary(
            mean=float(np.add.reduce(values)) / n,
            median=median_of_sorted(ordered),
            min=ordered.item(0),
            max=ordered.item(-1),
        )
    if reason:
        status, warnings = "not_assessable", (*warnings, reason)
    else:
        status = "signal" if signal else "no_signal"
    result = _new_result(
        name=None,
        group=None,
        chart=chart,
        alpha=alpha,
        missing=sample.missing,
        excluded=sample.excluded,
        status=status,
        signal=signal,
        reason=reason,
        n=n,
        p_value=p_value,
        p_is_bound=p_is_bound,
        summary=summary,
        findings=findings,
        phases=phases,
        notes=notes,
        warnings=sample.warnings + warnings,
        charts=charts,
        _fingerprint=sample.fingerprint(),
    )
    if (series := sample.series) is None:
        return result
    return replace(
        result,
        name=series.name,
        group=series.group,
        measure=series.measure,
        subgroup_size=series.subgroup_size,
        label_name=series.label_name,
        detection_limits=series.detection_limits,
    )


def why_no_order(sample: Sample) -> str | None:
    """The reason that a sample of one value, or of equal values, cannot be assessed."""
    if len(sample.values) == 1:
        return "There is only one observation. Collect more."
    if sample.ordered[0] != sample.ordered[-1]:
        return None
    if MERGED_INTEGERS in sample.warnings:
        return MERGED_INTEGERS
    return "All the values are equal, so their order tells nothing. Is the gauge too coarse?"
