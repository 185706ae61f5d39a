"""From a signal to findings: each change once, with its direction and medians."""

from collections.abc import Sequence
from math import sqrt

import numpy as np

from .._base.sample import Sample, median_of_sorted
from .._charts.runs import CLUSTERED
from .._results import Evidence, Finding
from .changes import Change, changes
from .contrast import KINDS, finding_of
from .splits import (
    NO_SPLIT,
    best_split,
    boundaries,
    medians,
    residuals,
    snapped,
    trend_and_correlation,
)

_DOUBT = 4.0  # in z squared: the lead that a kind of change needs when its charts were silent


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
        whole = finding_of(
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
    kind = KINDS[side][change.z < 0]
    first, last = sample.number(change.start), sample.number(change.stop - 1)

    def shows(index: int) -> tuple[bool, bool]:
        chart = charts[index]
        there = any(r.start <= last and first <= r.end for r in chart.regions)
        agrees = chart.chart == "step" or KINDS[chart.side][0] == kind
        return (chart.side == "spread") == (side == "spread"), there and agrees

    inside, outside = sample.values[change.inside], sample.values[change.outside]
    index = max(signalling, key=shows)
    return finding_of(
        sample, kind, change.start, change.stop, inside, outside, index, "", change.gradual
    )
