"""From a signal to findings: each change once, with its direction and medians."""

from collections.abc import Sequence
from functools import partial
from math import sqrt

import numpy as np

from ._changes import Change, changes
from ._charts import CHARTS
from ._charts.chart import Claim, Reading
from ._charts.runs import CLUSTERED
from ._dichotomize import Bits
from ._present.finding_text import finding_text
from ._results import Evidence, Finding, assemble
from ._sample import Floats, Sample, median_of_sorted
from ._splits import (
    NO_SPLIT,
    best_split,
    boundaries,
    medians,
    residuals,
    snapped,
    trend_and_correlation,
)

# By side: what more ones mean, and what fewer do.
_KINDS = {
    "upper": ("higher", "lower"),
    "lower": ("lower", "higher"),
    "spread": ("wider", "narrower"),
}
_DOUBT = 4.0  # in z squared: the lead that a kind of change needs when its charts were silent


def chart_findings(
    sample: Sample, charts: Sequence[Evidence], signals: Sequence[tuple[float, int, Bits, Reading]]
) -> tuple[Finding, ...]:
    """What a single chart, or its two sides, point to.

    `signals` holds the p-value, index, ones and reading of each side that signals, in order.
    """
    values, n = sample.values, len(sample.values)
    told: list[tuple[Claim, str]] = []
    findings = []
    for p_value, index, bits, reading in signals:
        chart = charts[index]
        level = max(chart.attained_alpha, p_value)
        other_side = list(told)
        for claim in CHARTS[chart.chart].claims(bits, reading, level):
            start, stop, sign, words = claim
            kind = _KINDS[chart.side][sign < 0] if sign else "pattern"
            if sign and chart.zone:
                kind, words = "pattern", f"{'more' if sign > 0 else 'fewer'} values lie in the zone"
            if not (other_side and any(_is_retold(claim, kind, *e, n) for e in other_side)):
                told.append((claim, kind))
                outside = np.concatenate((values[:start], values[stop:]))
                inside = values[start:stop].copy()
                findings.append(_finding(sample, kind, start, stop, inside, outside, index, words))
    return tuple(findings)


def _is_retold(claim: Claim, kind: str, earlier: Claim, earlier_kind: str, n: int) -> bool:
    """Whether the other side has told this already, or has told its mirror image."""
    if kind == earlier_kind:
        return claim.start < earlier.stop and earlier.start < claim.stop
    left, right = sorted([claim, earlier])
    return "pattern" in (kind, earlier_kind) or (
        left.start <= n // 10 and right.stop >= n - n // 10 and right.start - left.stop <= n // 10
    )


def screen_findings(
    sample: Sample, charts: Sequence[Evidence], signalling: list[int]
) -> tuple[tuple[Finding, ...], tuple[str, ...]]:
    """The changes behind a signal of the screen, strongest first, and any warning."""
    values, n = sample.values, len(sample.values)
    sides = {charts[index].side for index in signalling}
    level_charts, spread_charts = bool(sides - {"spread"}), "spread" in sides

    level = best_split(values)
    ends = boundaries(values, level)
    levels = medians(values, ends)
    ends = snapped(values, ends, levels)
    leftover = residuals(values, ends, levels)
    distances = np.abs(leftover)
    spread = best_split(distances) if spread_charts or not level.is_clear else NO_SPLIT

    # A shift in level moves values away from the overall median, and a wider spread makes
    # stretches of high values. Spread is the story only if it leads with and without the shift.
    lead = level.strength + _DOUBT * (not spread_charts) - _DOUBT * (not level_charts)
    spread_leads = False
    if spread.strength > lead:
        overall = np.abs(values - median_of_sorted(sample.ordered))
        if (unshifted := best_split(overall)).strength > lead:
            spread_leads = True
            if not (level.is_clear and level_charts):
                ends, distances, spread = [0, n], overall, unshifted
                leftover = residuals(values, ends)

    trend, correlation = trend_and_correlation(leftover, ends)
    shifts = [("upper", change) for change in changes(values, ends, trend)]
    spreads = []
    drifts = any(change.gradual for _, change in shifts)  # which widens the pieces by itself
    if spread_leads or (spread.is_clear and spread_charts and not drifts):
        pieces = boundaries(distances, spread)
        widening = trend_and_correlation(residuals(distances, pieces), pieces)[0]
        spreads = [("spread", change) for change in changes(distances, pieces, widening)]
    main, other = (spreads, shifts) if spread_leads else (shifts, spreads)
    found = main + [(s, c) for s, c in other if not any(_coincide(c, told, n) for _, told in main)]

    only_runs = all(charts[index].chart == "runs" for index in signalling)
    if not found or (only_runs and not spread_leads and not level.is_clear):
        whole = _finding(
            sample, "pattern", 0, n, values.copy(), values[:0], signalling[0], CLUSTERED
        )
        findings = [whole]
    else:
        found.sort(key=lambda item: -abs(item[1].z))
        findings = [_told(sample, charts, signalling, *item) for item in found]

    if correlation <= max(0.1, 2.6 / sqrt(n)):
        return tuple(findings), ()
    return tuple(findings), (
        f"Neighbouring values are correlated ({correlation:.2f} at lag 1, apart from the "
        "change found), and autocorrelation alone can cause a signal. If it is natural to "
        "this process, sample less often or chart the means of subgroups.",
    )


def _coincide(one: Change, other: Change, n: int) -> bool:
    """Whether two changes begin or end at about the same time, and so are one event."""
    cuts = [[cut for cut in (c.start, c.stop) if 0 < cut < n] for c in (one, other)]
    return any(abs(a - b) <= max(5, n // 8) for a in cuts[0] for b in cuts[1])


def _told(
    sample: Sample, charts: Sequence[Evidence], signalling: list[int], side: str, change: Change
) -> Finding:
    kind = _KINDS[side][change.z < 0]
    first, last = sample.number(change.start), sample.number(change.stop - 1)

    def shows(index: int) -> tuple[bool, bool]:
        chart = charts[index]
        there = any(r.start <= last and first <= r.end for r in chart.regions)
        agrees = chart.chart == "step" or _KINDS[chart.side][0] == kind
        return (chart.side == "spread") == (side == "spread"), there and agrees

    inside, outside = sample.values[change.inside], sample.values[change.outside]
    index = max(signalling, key=shows)
    return _finding(
        sample, kind, change.start, change.stop, inside, outside, index, "", change.gradual
    )


def _finding(
    sample: Sample,
    kind: str,
    start: int,
    stop: int,
    inside: Floats,
    outside: Floats,
    chart_index: int,
    words: str,
    gradual: bool = False,
) -> Finding:
    """Sorts `inside` and `outside` in place."""
    inside.sort()
    outside.sort()
    own, other = median_of_sorted(inside), median_of_sorted(outside) if len(outside) else None
    figures = None
    if other is not None and kind in _KINDS["spread"]:
        figures = float(np.abs(inside - own).mean()), float(np.abs(outside - other).mean())
    elif other is not None and not (own > other if kind == "higher" else own < other):
        # Counts and coarse readings can move without moving their median.
        figures = float(inside.mean()), float(outside.mean())
    lasts = stop == len(sample.values) and start > 0
    fields = sample.stretch(start, stop)
    fields["kind"], fields["chart_index"] = kind, chart_index
    fields["median_inside"], fields["median_outside"] = own, other
    fields["_text"] = partial(finding_text, sample.series, gradual, lasts, words, figures)
    return assemble(Finding, fields)
