"""The picture of a result: the series with its phases, and on request the charts' own panels."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from runscan_tables._errors import ArgumentError

from ..._base.sample import Sample, sample_of
from ..._base.series import Series
from ..._charts import CHARTS
from ..._results import Evidence, Result
from ..text import phrases
from .canvas import LITERAL, add_legend, new_figure, save, tidy
from .chart_panel import draw_statistic, shade_ones
from .phases import draw_findings, draw_phases
from .series_panel import (
    as_series,
    cropped,
    draw_series,
    draw_spec,
    half_step,
    label_time,
    near_the_charted,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure, FigureBase
else:
    Figure = Any  # the hints of `plot` resolve without matplotlib

_MOST_CHARTS, _MOST_SERIES, _MOST_TITLE_FINDINGS = 3, 12, 3
_SERIES_HEIGHT, _PANEL_HEIGHT = 3.6, 1.7  # inches


def plot(y: ArrayLike | Series, result: Result, *, details: bool = False) -> "Figure":
    """Draw a result. It needs the `plot` extra, and no display.

    Parameters
    ----------
    y
        The series that was assessed.
    result
        What `screen` or a chart returned for it.
    details
        Add the panels of the screen's charts that show the findings best. A single 0/1 chart
        always has its panel.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import runscan
    >>> y = [1, 3, 2, 4] * 5 + [7, 9, 8, 6] * 5
    >>> len(plot(y, runscan.screen(y)).axes)
    1
    """
    sample, charts = _sample_of(y, result), _charts(result, details)
    figure = new_figure(_height(result, charts))
    _draw(figure, as_series(y), sample, result, charts)
    return figure


def page_pictures(series: Series, result: Result) -> tuple["Figure", "Figure | None"]:
    """Without the title, which a page has: the picture, and the panels that details would add."""
    sample, charts = _sample_of(series, result), _charts(result, details=False)
    main = new_figure(_SERIES_HEIGHT + _PANEL_HEIGHT * len(charts))
    _draw_panels(main, series, sample, result, charts, with_series=True)
    if charts or not (charts := _charts(result, details=True)):
        return main, None
    panels = new_figure(0.6 + _PANEL_HEIGHT * len(charts))
    _draw_panels(panels, series, sample, result, charts, with_series=False)
    return main, panels


def write_picture(
    path: Path, series: Sequence[Series], results: Sequence[Result], *, details: bool = False
) -> list[str]:
    """One under another. Returns what the user should know about the picture."""
    shown = strongest(results, _MOST_SERIES)
    charts = [_charts(results[i], details) for i in shown]
    heights = [_height(results[i], own) for i, own in zip(shown, charts, strict=True)]
    figure = new_figure(sum(heights))
    parts = figure.subfigures(len(shown), squeeze=False, height_ratios=heights)
    for part, i, own in zip(parts.flat, shown, charts, strict=True):
        _draw(part, series[i], sample_of(series[i], any_length=True), results[i], own)
    notes = save(figure, path)
    if len(shown) < len(results):
        notes.append(
            f"The picture shows the {len(shown)} series with the smallest p-values. "
            f"--report covers all {len(results):,}."
        )
    return notes


def strongest(results: Sequence[Result], most: int) -> list[int]:
    """The places of the results with the smallest p-values, in their own order."""
    return sorted(sorted(range(len(results)), key=lambda i: results[i].p_value or 2)[:most])


def _sample_of(y: ArrayLike | Series, result: Result) -> Sample:
    if not isinstance(result, Result):
        raise ArgumentError(
            f"plot draws the result of the screen or of a chart, not a {type(result).__name__}."
        )
    sample = sample_of(y, any_length=True)
    known = vars(result).get("_fingerprint")  # a result made by hand has none
    ends = [(phase.start, phase.end) for phase in result.phases]
    if (
        len(sample.values) != result.n
        or known not in (None, sample.fingerprint())
        or (ends and (ends[0][0], ends[-1][1]) != (sample.number(0), sample.number(result.n - 1)))
    ):
        raise ArgumentError("this result is of another series. Pass the one that was assessed.")
    return sample


def _charts(result: Result, details: bool) -> list[Evidence]:
    """For the screen, the charts behind the findings, or else the one nearest to its limit."""
    charts = [chart for chart in result.charts if chart.p_value is not None]
    if result.chart in CHARTS:
        return charts
    if not details:
        return []
    behind = dict.fromkeys(f.chart_index for f in result.findings if f.chart_index is not None)
    nearest = sorted(charts, key=lambda chart: chart.p_value or 0)[:1]
    return [result.charts[index] for index in behind][:_MOST_CHARTS] or nearest


def _title(result: Result) -> str:
    lines = [phrases.verdict(result), *map(str, result.findings[:_MOST_TITLE_FINDINGS])]
    if (more := len(result.findings) - _MOST_TITLE_FINDINGS) > 0:
        lines[-1] = f"And {more + 1} more findings."
    if result.reason:
        lines.append(result.reason)
    lines += [
        note.text.partition(". ")[0].rstrip(".") + "."
        for note in result.notes
        if note.kind != "outlier"
    ]
    return "\n".join(textwrap.fill(line, 115, max_lines=2, placeholder=" …") for line in lines)


def _height(result: Result, charts: Sequence[Evidence]) -> float:
    return _SERIES_HEIGHT + _PANEL_HEIGHT * len(charts) + 0.2 * (_title(result).count("\n") + 2)


def _draw(
    figure: "FigureBase", series: Series, sample: Sample, result: Result, charts: Sequence[Evidence]
) -> None:
    figure.suptitle(_title(result), x=0.01, ha="left", fontsize=9.5, linespacing=1.4, **LITERAL)
    _draw_panels(figure, series, sample, result, charts, with_series=True)


def _draw_panels(
    figure: "FigureBase",
    series: Series,
    sample: Sample,
    result: Result,
    charts: Sequence[Evidence],
    *,
    with_series: bool,
) -> None:
    ratios = [_PANEL_HEIGHT] * len(charts)
    if with_series:
        ratios.insert(0, _SERIES_HEIGHT)
    panels = figure.subplots(len(ratios), sharex=True, squeeze=False, height_ratios=ratios)[:, 0]
    near = near_the_charted(series)
    if with_series:
        _draw_values(panels[0], series, near, result)
    numbers = series.numbers if sample.kept is None else series.numbers[sample.kept]
    for axes, chart in zip(panels[len(panels) - len(charts) :], charts, strict=True):
        draw_statistic(axes, numbers, sample, chart, result)
        if not result.phases:
            shade_ones(panels[0], chart, result)
            draw_findings(axes, result, half_step(series), named=False)
    for axes in panels:
        tidy(axes)
        add_legend(axes)
    label_time(panels[-1], cropped(series, near))


def _draw_values(axes: "Axes", series: Series, near: slice, result: Result) -> None:
    wild = np.zeros(len(series.values), bool)
    for note in result.notes:
        wild[note.slice] |= note.kind == "outlier"
    shown = cropped(series, near)
    draw_series(axes, shown, wild[near], result.spec)
    if result.spec is not None:
        draw_spec(axes, series, result.spec)
    if result.phases:
        draw_phases(axes, result, half_step(series), float(np.ptp(shown.numbers)) + 1)
        bottom, top = axes.get_ylim()
        axes.set_ylim(bottom, top + 0.13 * (top - bottom))  # room for the phases' labels
    else:
        draw_findings(axes, result, half_step(series), named=True)
        if result.charts:
            axes.fill([], [], color="0.5", alpha=0.2, lw=0, label="counted as ones")
