"""Results as plain text: the verdict and the place first, then the evidence."""

from ..._base.words import p_clause, probability, span
from ..._charts import CHARTS
from ..._results import Evidence, Result, Segment
from . import phrases
from .table import table

_MOST_CHARTS = 5


def describe(result: Result) -> str:
    lines = [phrases.verdict(result)]
    lines += [f"  {finding.text}" for finding in result.findings]
    if result.reason:
        lines.append(f"  {result.reason}")
    lines += ["", phrases.data(result)]
    if result.chart != "screen":
        for chart in result.charts:
            lines += ["", f"{chart_heading(chart)}:", *table(chart_figures(chart, result), "  ")]
    elif result.charts and not result.reason:
        lines += ["", *_screen(result)]
    return "\n".join(lines)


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
