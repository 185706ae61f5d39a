"""A 0/1 chart's own panel. Every kind reads alike: a course that reaches the red line signals."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from runscan_tables._tail import Statistic

from ..._base.arrays import Bits, Integers
from ..._base.sample import Sample
from ..._base.words import p_clause
from ..._charts import CHARTS
from ..._charts.cut import Cut, facing, marked, place
from ..._results import Evidence, Result
from ..text import phrases
from .canvas import ALARM, INK, shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_statistic(
    axes: "Axes", numbers: Integers, sample: Sample, chart: Evidence, result: Result
) -> None:
    """`numbers` are those of the charted values. The ones stand as ticks along the foot."""
    kind, bits = CHARTS[chart.chart], _bits(chart, sample)
    statistic = Statistic(chart.chart, chart.window or 0, chart.pattern or ())
    trace = kind.trace(bits, statistic)
    along = numbers[kind.trace_start(len(bits), statistic) :][: len(trace)]
    peak = len(trace) - 1 if kind.accumulates else int(trace.argmax())
    name = shortened(phrases.chart_name(chart.chart, chart.window, chart.pattern), 30)
    figures = f"{chart.statistic}, {p_clause(chart.p_value or 0, chart.p_is_bound)}"
    axes.plot(along, trace, color=INK, lw=1.1, drawstyle="steps-mid", label=f"{name}: {figures}")
    axes.plot(along[peak], trace[peak], "D", color=ALARM if chart.signal else INK, ms=5)

    limit = None if chart.limit is None else kind.height(chart.limit, chart.n1)
    top = 1.15 * max(trace.max(), limit or 0, 1)
    if limit is None:
        axes.plot([], [], " ", label="no limit")
    else:
        label = f"limit: {phrases.limit(chart.chart, chart.limit)}"
        if limit != chart.limit:
            label += f" (here {limit} or more)"
        axes.axhline(limit, color=ALARM, lw=1.2, label=label)
        axes.axhspan(limit, top, color=ALARM, alpha=0.07, lw=0)
    ticks: dict[str, Any] = {"color": "0.45", "ms": 6, "mew": min(1.0, 200 / len(bits))}
    foot = np.full(chart.n1, -0.07 * top)
    axes.plot(numbers[bits], foot, "|", label=f"ones: {phrases.ones(chart, result)}", **ticks)
    axes.set_ylim(-0.14 * top, top)
    axes.locator_params(axis="y", integer=True, nbins=4)
    axes.set_ylabel(kind.traces, fontsize=9)


def shade_ones(axes: "Axes", chart: Evidence, result: Result) -> None:
    """Tint the values that count as ones. A line at the threshold would look like a centre."""
    bottom, top = axes.get_ylim()
    if chart.threshold is None:
        low, high = chart.zone or (None, None)
        bands = [(bottom if low is None else low, top if high is None else high)]
    elif chart.side == "spread" and result.summary:
        median = result.summary.median
        bands = [(bottom, median - chart.threshold), (median + chart.threshold, top)]
    else:
        bands = [(bottom, chart.threshold) if chart.side == "lower" else (chart.threshold, top)]
    for band in bands:
        axes.axhspan(*band, fc="0.5", alpha=0.1, lw=0, zorder=0)
    axes.set_ylim(bottom, top)


def _bits(chart: Evidence, sample: Sample) -> Bits:
    cut = Cut(chart.side, chart.p0, chart.threshold if chart.p0 is None else None)
    if chart.zone:
        low, high = chart.zone
        cut = cut._replace(
            zone=(-math.inf if low is None else low, math.inf if high is None else high)
        )
    faced, ordered = facing(cut, sample.values, sample.ordered, sample.narrow)
    return marked(cut, faced, place(cut, ordered).least)
