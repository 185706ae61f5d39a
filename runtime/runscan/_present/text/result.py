"""Results as plain text: the verdict and the place first, then the evidence."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..._base.series import Series
from ..._base.words import p_clause, printable, probability, span
from ..._charts import CHARTS
from ..._lookup.distribution import Distribution
from ..._results import Evidence, Limit, Result, Segment
from . import phrases

_MOST_CHARTS = 5


def describe(result: Result, series: Series | None = None) -> str:
    lines = [phrases.verdict(result)]
    lines += [f"  {finding.text}" for finding in result.findings]
    if result.reason:
        lines.append(f"  {result.reason}")
    lines += ["", phrases.data(result, series)]
    if result.chart != "screen":
        for chart in result.charts:
            lines += ["", f"{chart_heading(chart)}:", *table(chart_figures(chart, result), "  ")]
    elif result.charts and not result.reason:
        lines += ["", *_screen(result)]
    return "\n".join(lines)


def overview(series: Sequence[Series], results: Sequence[Result]) -> str:
    """A line for each of several results, and how many signals chance alone would give."""
    return "\n".join(
        [*table(phrases.overview_rows(series, results)), "", phrases.by_chance(results)]
    )


def limit_text(distribution: Distribution, limit: Limit, alpha: float, rule: str) -> str:
    reached = "none: no value is rare enough"
    if limit.limit is not None:
        reached = f"{phrases.limit(distribution.chart, limit.limit)} signals"
    rows = [
        ("limit", reached),
        ("attained alpha", f"{limit.attained_alpha:.6g}"),
        ("boundary", str(limit.boundary)),
        ("gamma", f"{limit.gamma:.6g}"),
        ("source", limit.source),
    ]
    return "\n".join([f"{_subject(distribution)}; alpha = {alpha:g}, {rule}", *table(rows, "  ")])


def distribution_text(distribution: Distribution, values: Sequence[Mapping[str, Any]]) -> str:
    """`values` are the rows of the distribution's `to_dict`."""
    rows: list[tuple[str, ...]] = [("value", "pmf", "cdf", "p-value")]
    for row in values:
        if row["p_is_bound"]:
            rows.append((str(row["value"]), "", "", probability(row["p_value"], True)))
        elif row["pmf"]:
            rows.append((str(row["value"]), *(f"{row[k]:.6g}" for k in ("pmf", "cdf", "p_value"))))
    title = f"{_subject(distribution)}; {distribution.alarming} values are alarming"
    return "\n".join([title, *table(rows, "  "), f"Source: {distribution.source}."])


def table(rows: Sequence[Sequence[str]], indent: str = "") -> list[str]:
    """Lines with the cells aligned in columns."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [(indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in cells]


def _subject(distribution: Distribution) -> str:
    name = phrases.chart_name(distribution.chart, distribution.window, distribution.pattern)
    return f"{name.capitalize()}: n = {distribution.n}, n1 = {distribution.n1}"


def _screen(result: Result) -> list[str]:
    charts = sorted(result.charts, key=lambda chart: chart.p_value or 0)
    count, shown = sum(chart.signal for chart in charts), charts[:1]
    title = f"None of the screen's {len(charts)} charts reaches its limit. The nearest:"
    if count:
        shown = charts[: min(count, _MOST_CHARTS)]
        title = f"{count} of the screen's {len(charts)} charts signal{'s' * (count == 1)}"
        title += ". The strongest:" if count > len(shown) else ":"
    return [title, *table(phrases.chart_rows(shown, result), "  ")]


def chart_heading(chart: Evidence) -> str:
    name = phrases.chart_name(chart.chart, chart.window, chart.pattern)
    return f"{name.capitalize()}, {chart.side} side, {chart.rule} rule"


def chart_figures(chart: Evidence, result: Result) -> list[tuple[str, str]]:
    share = "" if chart.p0 is None else f" (p0 = {chart.p0:g})"
    ties = f"; {chart.ties} values tie at the threshold" if chart.ties else ""
    rows = [("ones", f"{phrases.ones(chart, result)}{share}{ties}")]
    if chart.p_value is not None:
        rows += [
            ("statistic", f"{chart.statistic} ({CHARTS[chart.chart].measures})"),
            ("limit", phrases.limit(chart.chart, chart.limit)),
            ("p-value", probability(chart.p_value, chart.p_is_bound)),
            ("attained alpha", probability(chart.attained_alpha)),
            ("boundary", f"{chart.boundary}, gamma = {chart.gamma:.4g}"),
        ]
        if chart.seed is not None:
            drawn = "the draw decided" if chart.decided_by_draw else "no draw was needed"
            rows.append(("seed", f"{chart.seed}; {drawn}"))
        rows += [("" if i else "segments", _segment(s)) for i, s in enumerate(chart.segments)]
        rows += [("" if i else "regions", _region(r)) for i, r in enumerate(chart.regions)]
        if chart.location is not None:
            rows.append(("location", f"{chart.location:.10g}"))
        rows.append(("source", chart.source))
    return rows


def _segment(segment: Segment) -> str:
    where = f"{span(segment.start, segment.end)}: count {segment.count}"
    if segment.p_value is None:
        return where
    return f"{where}, {p_clause(segment.p_value, segment.p_is_bound)}"


def _region(region: Segment) -> str:
    return f"{span(region.start, region.end)}: {p_clause(region.p_value or 0, region.p_is_bound)}"
