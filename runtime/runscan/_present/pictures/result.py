"""The picture of a result: the series, and under it the statistic against its limit."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from runscan_tables._errors import ArgumentError
from runscan_tables._tail import Statistic

from ..._base.arrays import Bits
from ..._base.conversion import convert
from ..._base.sample import Sample, sample_of
from ..._base.series import Series
from ..._base.words import p_clause, printable
from ..._charts import CHARTS
from ..._charts.cut import Cut, facing, marked, place
from ..._results import Evidence, Result
from ..text import phrases
from .canvas import LITERAL, new_figure, save, tidy

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure, FigureBase

# Shape and darkness carry the meaning, so that a greyscale print loses nothing.
_INK, _ONE, _LIMIT, _SHADE = "0.15", "#08306b", "#a50f15", "#fbe3b5"
_MOST_CHARTS, _MOST_SERIES, _MOST_TITLE_FINDINGS = 3, 12, 3
_LEGEND: dict[str, Any] = {
    "loc": "lower left", "bbox_to_anchor": (0, 1), "ncol": 5, "frameon": False, "fontsize": 8.5,
    "borderaxespad": 0.1, "handletextpad": 0.4, "columnspacing": 1.2,
}  # fmt: skip


def plot(y: ArrayLike | Series, result: Result) -> "Figure":
    """Draw a result as a matplotlib figure. It needs the `plot` extra, and no display.

    Parameters
    ----------
    y
        The series that was assessed.
    result
        What `screen` or a chart returned for it.

    Examples
    --------
    >>> import runscan
    >>> y = [1, 3, 2, 4] * 5 + [7, 9, 8, 6] * 5
    >>> len(plot(y, runscan.screen(y)).axes)
    2
    """
    if not isinstance(y, Series):
        sample_of(y)  # for its checks
        values = convert(y).values
        numbers = np.arange(1, len(values) + 1)
        y = Series(name="", values=values, numbers=numbers, excluded=np.zeros(len(values), bool))
    figure = new_figure(_height(result))
    _draw(figure, y, result)
    return figure


def write_picture(path: Path, series: Sequence[Series], results: Sequence[Result]) -> list[str]:
    """One under another. Returns what the user should know about the picture."""
    strongest = sorted(range(len(results)), key=lambda i: results[i].p_value or 2)
    shown = sorted(strongest[:_MOST_SERIES])
    heights = [_height(results[i]) for i in shown]
    figure = new_figure(sum(heights))
    parts = figure.subfigures(len(shown), squeeze=False, height_ratios=heights)
    for part, i in zip(parts.flat, shown, strict=True):
        _draw(part, series[i], results[i])
    notes = save(figure, path)
    if len(shown) < len(results):
        notes.append(
            f"The picture shows the {len(shown)} series with the smallest p-values. "
            f"--report shows all {len(results)}."
        )
    return notes


def _charts(result: Result) -> list[Evidence]:
    """For the screen, the charts behind the findings, or else the one nearest to its limit."""
    charts = [chart for chart in result.charts if chart.p_value is not None]
    if result.chart != "screen":
        return charts
    behind = dict.fromkeys(finding.chart_index for finding in result.findings)
    nearest = sorted(charts, key=lambda chart: chart.p_value or 0)[:1]
    return [result.charts[index] for index in behind if index is not None][:_MOST_CHARTS] or nearest


def _title(result: Result) -> str:
    lines = [phrases.verdict(result), *map(str, result.findings[:_MOST_TITLE_FINDINGS])]
    lines += [result.reason] if result.reason else []
    return "\n".join(textwrap.fill(line, 105, max_lines=2, placeholder=" …") for line in lines)


def _height(result: Result) -> float:
    return max(4.6 * len(_charts(result)), 2.8) + 0.2 * (_title(result).count("\n") + 2)


def _cropped(series: Series) -> Series:
    """Rows left out far from the charted ones would squeeze those into a corner."""
    (wanted,) = (~series.excluded).nonzero()
    if not len(wanted):
        return series
    margin = max(int(wanted[-1] - wanted[0]) // 2, 10)
    near = slice(max(int(wanted[0]) - margin, 0), int(wanted[-1]) + margin + 1)
    return replace(
        series,
        values=series.values[near],
        numbers=series.numbers[near],
        excluded=series.excluded[near],
        labels=series.labels and series.labels[near],
    )


def _draw(figure: "FigureBase", series: Series, result: Result) -> None:
    series = _cropped(series)
    sample = sample_of(series)
    ends = (result.summary.min, result.summary.max) if result.summary else ()
    if len(sample.values) != result.n or (*sample.ordered[:1], *sample.ordered[-1:]) != ends:
        raise ArgumentError("this result is of another series. Pass the one that was assessed.")
    charts = _charts(result)
    ratios = [3, 2] * len(charts) or [1]
    panels = figure.subplots(len(ratios), sharex=True, squeeze=False, height_ratios=ratios)[:, 0]
    figure.suptitle(_title(result), x=0.01, ha="left", fontsize=10.5, **LITERAL)

    if not charts:
        _draw_series(panels[0], series, sample, None, np.zeros(result.n, bool), result)
    for chart, upper, lower in zip(charts, panels[::2], panels[1::2], strict=False):
        bits = _bits(chart, sample)
        _draw_series(upper, series, sample, chart, bits, result)
        _draw_statistic(lower, series.numbers[sample.kept], chart, bits)
    for axes in panels:
        tidy(axes)
        for finding in result.findings:
            axes.axvspan(
                finding.start - 0.5, finding.end + 0.5, fc=_SHADE, ec="0.6", lw=0.6, zorder=0
            )
        if axes.get_legend_handles_labels()[0]:
            axes.legend(**_LEGEND)
    _label_time(panels[-1], series)


def _bits(chart: Evidence, sample: Sample) -> Bits:
    cut = Cut(chart.side, chart.p0, chart.threshold if chart.p0 is None else None)
    if chart.zone:
        low, high = chart.zone
        cut = cut._replace(
            zone=(-math.inf if low is None else low, math.inf if high is None else high)
        )
    faced, ordered = facing(cut, sample.values, sample.ordered, sample.narrow)
    return marked(cut, faced, place(cut, ordered).least)


def _draw_series(
    axes: "Axes", series: Series, sample: Sample, chart: Evidence | None, bits: Bits, result: Result
) -> None:
    numbers, values, x = series.numbers, series.values, series.numbers[sample.kept]
    size = min(5.5, max(1.4, 55 / math.sqrt(len(values) or 1)))
    dense = size < 2.5
    if not dense:
        axes.plot(numbers, np.where(series.excluded, np.nan, values), color="0.6", lw=0.7)
    zeros = {"mfc": "0.65", "mew": 0} if dense else {"mfc": "white", "mec": "0.4", "mew": 0.7}
    axes.plot(x[~bits], sample.values[~bits], "o", ms=size, **zeros)  # type: ignore[arg-type]
    if chart:
        axes.plot(x[bits], sample.values[bits], "o", ms=size, color=_ONE, mew=0.7 * (not dense))
        axes.plot([], [], "o", color=_ONE, ms=5, label=f"ones: {phrases.ones(chart, result)}")
        for index, level in enumerate(_thresholds(chart, result)):
            axes.axhline(level, color=_INK, ls="--", lw=1, label="" if index else "threshold")
    if result.findings:
        axes.fill([], [], fc=_SHADE, ec="0.6", label="finding")

    left_out = series.excluded & ~np.isnan(values)
    if left_out.any():
        # An excluded wild value is drawn at the edge, or it would flatten all the others.
        shown = values[left_out]
        if result.summary and (reach := result.summary.max - result.summary.min):
            shown = shown.clip(result.summary.min - reach, result.summary.max + reach)
        beyond = " (far ones at the edge)" * bool((shown != values[left_out]).any())
        axes.plot(
            numbers[left_out], shown, "x", color="0.45", ms=max(size, 3), label=f"left out{beyond}"
        )
    if (gaps := np.isnan(values)).any():
        foot = {"transform": axes.get_xaxis_transform(), "label": "missing"}
        axes.plot(numbers[gaps], np.full(gaps.sum(), 0.025), "^", color=_LIMIT, ms=5, **foot)  # type: ignore[arg-type]
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.set_ylabel(_short(series.name or "value", 30), **LITERAL)


def _thresholds(chart: Evidence, result: Result) -> list[float]:
    if chart.threshold is None:
        return [end for end in chart.zone or () if end is not None]
    if chart.side == "spread" and result.summary:
        return [result.summary.median + sign * chart.threshold for sign in (-1, 1)]
    return [chart.threshold]


def _draw_statistic(axes: "Axes", x: Any, chart: Evidence, bits: Bits) -> None:
    kind = CHARTS[chart.chart]
    statistic = Statistic(chart.chart, chart.window or 0, chart.pattern or ())
    trace = kind.trace(bits, statistic)
    along = x[kind.trace_start(len(bits), statistic) :][: len(trace)]
    name = phrases.chart_name(chart.chart, chart.window, chart.pattern)
    axes.plot(along, trace, color=_INK, lw=1.1, drawstyle="steps-mid", label=_short(name, 40))
    peak = len(trace) - 1 if kind.accumulates else int(trace.argmax())
    p = p_clause(chart.p_value or 0, chart.p_is_bound)
    axes.plot(along[peak], trace[peak], "D", color=_INK, ms=5, label=f"{chart.statistic}, {p}")
    limit = f"limit: {phrases.limit(chart.chart, chart.limit)}{' at the end' * kind.accumulates}"
    if chart.limit is None:
        axes.plot([], [], " ", label="no limit")
    else:
        axes.axhline(chart.limit, color=_LIMIT, ls="-.", lw=1.3, label=limit)
    axes.set_ylim(0, 1.12 * max(chart.statistic, chart.limit or 0, 1))
    axes.locator_params(axis="y", integer=True, nbins=5)
    axes.set_ylabel(kind.measures + " so far" * kind.accumulates)


def _label_time(axes: "Axes", series: Series) -> None:
    """Ticks at round observation numbers, under the user's labels where there are any."""
    unit = "subgroup" if series.subgroup_size > 1 else "observation"
    axes.set_xlabel(unit)
    if not len(series.numbers):
        return
    first, last = series.numbers[[0, -1]].tolist()
    axes.set_xlim(first - 0.5 - (last - first) / 100, last + 0.5 + (last - first) / 100)
    widest = max(map(len, series.labels[:200])) if series.labels else 0
    axes.locator_params(axis="x", integer=True, nbins=min(10, 80 // (min(widest, 20) + 2)))
    if series.labels:
        wanted = [tick for tick in axes.get_xticks() if tick <= last]
        entries = np.unique(series.numbers.searchsorted(wanted)).tolist()
        ticks = [(str(series.numbers[i]), _short(series.labels[i], 20)) for i in entries]
        name = _short(series.label_name or unit, 40)
        if any(number != label for number, label in ticks):
            name, texts = f"{name} ({unit})", [f"{label}\n({number})" for number, label in ticks]
        else:
            texts = [label for _, label in ticks]
        axes.set_xticks(series.numbers[entries], texts, **LITERAL)
        axes.set_xlabel(name, **LITERAL)


def _short(text: str, most: int) -> str:
    text = printable(text)
    return text if len(text) <= most else f"{text[: most - 1]}…"
