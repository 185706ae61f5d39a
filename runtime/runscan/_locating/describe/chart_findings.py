"""The findings of a single 0/1 chart: the stretches that its own localization points to."""

from collections.abc import Sequence

import numpy as np

from ..._base.sample import Sample, median_of_sorted
from ..._base.words import pair, place
from ..._charts import CHARTS
from ..._charts.chart import Claim, Reading
from ..._results import Evidence, Finding, fast_constructor
from .finding_kinds import KINDS

# Moves no row: see test_changes.py.
_MIRROR_PARTS = 10  # two stretches mirror each other if they leave no gap over one part in so many


_new_finding = fast_constructor(Finding)


def chart_findings(
    sample: Sample, charts: Sequence[Evidence], readings: Sequence[Reading], signalling: list[int]
) -> tuple[Finding, ...]:
    """What a single chart, or its two sides, point to. `signalling` has the stronger first."""
    n = len(sample.values)
    told: list[tuple[Claim, str]] = []
    findings = []
    for index in signalling:
        chart, reading, other_side = charts[index], readings[index], told.copy()
        more, fewer = KINDS[chart.side]
        for claim in CHARTS[chart.chart].claims(
            n, reading, max(chart.attained_alpha, reading.p_value)
        ):
            sign, words = claim.sign, claim.words
            kind = "pattern" if chart.zone or not sign else more if sign > 0 else fewer
            if sign and chart.zone:
                words = f"{'more' if sign > 0 else 'fewer'} values lie in the zone"
            if not (other_side and any(_is_retold(claim, kind, *e, n) for e in other_side)):
                told.append((claim, kind))
                findings.append(_finding(sample, kind, claim.start, claim.stop, words, index))
    return tuple(findings)


def _is_retold(claim: Claim, kind: str, earlier: Claim, earlier_kind: str, n: int) -> bool:
    """Whether the other side has told this already, or has told its mirror image."""
    if kind == earlier_kind:
        return claim.start < earlier.stop and earlier.start < claim.stop
    left, right = sorted([claim, earlier], key=lambda each: (each.start, each.stop))
    widest_gap = max(left.start, right.start - left.stop, n - right.stop)
    return "pattern" in (kind, earlier_kind) or widest_gap <= n // _MIRROR_PARTS


def _finding(sample: Sample, kind: str, start: int, stop: int, words: str, index: int) -> Finding:
    values = sample.values
    lasts = stop == len(values)
    inside = values[start:stop].copy()
    outside = values[:start].copy() if lasts else np.concatenate((values[:start], values[stop:]))
    inside.sort()
    outside.sort()
    own, other = median_of_sorted(inside), median_of_sorted(outside) if len(outside) else None
    where = sample.stretch(start, stop)
    opening = f"{kind.capitalize()} {place(where, sample.series)}"
    if kind == "pattern" or other is None:
        text = f"{opening}: {words}." if words else f"{opening}."
    else:
        rest = "before" if lasts else "elsewhere"
        medians = " against ".join(pair(own, other, sample.series))
        if (kind == "higher" and own > other) or (kind == "lower" and own < other):
            text = f"{opening}: median {medians} {rest}."
        else:
            name = "mean"  # counts and coarse readings can move without moving their median
            if kind in KINDS["spread"]:
                name = "mean distance from the median"
                inside, outside = np.abs(inside - own), np.abs(outside - other)
            means = " against ".join(pair(float(inside.mean()), float(outside.mean())))
            text = f"{opening}: {name} {means} {rest}; median {medians}."
    return _new_finding(
        **where, kind=kind, median_inside=own, median_outside=other, text=text, chart_index=index
    )
