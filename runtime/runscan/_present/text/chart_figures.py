"""The 0/1 charts' own figures: each statistic beside its limit."""

from collections.abc import Sequence

from ..._base.words import p_clause, probability, span
from ..._charts import CHARTS
from ..._results import Evidence, Result, Segment
from . import phrases


def chart_rows(charts: Sequence[Evidence], result: Result) -> list[tuple[str, ...]]:
    """A heading, and each chart's statistic beside its limit."""
    rows: list[tuple[str, ...]] = [("chart", "ones", "statistic", "limit", "p-value")]
    for chart in charts:
        name = phrases.chart_name(chart.chart, chart.window, chart.pattern).replace(" chart", "")
        p = "" if chart.p_value is None else probability(chart.p_value, chart.p_is_bound)
        rows.append(
            (
                name,
                phrases.ones(chart, result),
                str(chart.statistic),
                phrases.limit(chart.chart, chart.limit),
                p,
            )
        )
    return rows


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
