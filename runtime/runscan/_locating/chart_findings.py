"""The findings of a single 0/1 chart: the stretches that its own localization points to."""

from collections.abc import Sequence

import numpy as np

from .._base.sample import Sample
from .._charts import CHARTS
from .._charts.chart import Claim, Reading
from .._results import Evidence, Finding
from .contrast import finding_of, kind_of


def chart_findings(
    sample: Sample, charts: Sequence[Evidence], readings: Sequence[Reading], signalling: list[int]
) -> tuple[Finding, ...]:
    """What a single chart, or its two sides, point to. `signalling` has the stronger first."""
    values, n = sample.values, len(sample.values)
    told: list[tuple[Claim, str]] = []
    findings = []
    for index in signalling:
        chart = charts[index]
        level = max(chart.attained_alpha, chart.p_value or 0)
        other_side = list(told)
        for claim in CHARTS[chart.chart].claims(n, readings[index], level):
            start, stop, sign, words = claim
            kind = kind_of(chart.side, sign) if sign else "pattern"
            if sign and chart.zone:
                kind, words = "pattern", f"{'more' if sign > 0 else 'fewer'} values lie in the zone"
            if not (other_side and any(_is_retold(claim, kind, *e, n) for e in other_side)):
                told.append((claim, kind))
                outside = np.concatenate((values[:start], values[stop:]))
                inside = values[start:stop].copy()
                findings.append(
                    finding_of(sample, kind, start, stop, inside, outside, index, words)
                )
    return tuple(findings)


def _is_retold(claim: Claim, kind: str, earlier: Claim, earlier_kind: str, n: int) -> bool:
    """Whether the other side has told this already, or has told its mirror image."""
    if kind == earlier_kind:
        return claim.start < earlier.stop and earlier.start < claim.stop
    left, right = sorted([claim, earlier])
    return "pattern" in (kind, earlier_kind) or (
        left.start <= n // 10 and right.stop >= n - n // 10 and right.start - left.stop <= n // 10
    )
