"""The sentences and table rows that the text, the picture and the report have in common."""

from collections.abc import Sequence

from runscan_tables._statistics import DIRECTIONS

from ..._base.series import Series
from ..._base.words import Where, measurement, p_clause, place, printable, probability
from ..._results import Evidence, Result, Stretch

_SIGNS = {">=": "≥", "<=": "≤"}
_STATUS = {"signal": "SIGNAL", "no_signal": "no signal", "not_assessable": "not assessable"}


def subject(result: Result) -> str:
    """ "diameter", "diameter [machine A]", or nothing for a bare array."""
    group = "" if result.group is None else f" [{result.group}]"
    return printable(f"{result.name or ''}{group}".strip())


def where(stretch: Stretch) -> Where:
    return {
        "start": stretch.start,
        "end": stretch.end,
        "start_label": stretch.start_label,
        "end_label": stretch.end_label,
    }


def verdict(result: Result) -> str:
    name = subject(result)
    if result.reason or result.p_value is None:
        return f"Not assessable: {name}." if name else "Not assessable."
    figures = f"({p_clause(result.p_value, result.p_is_bound)}, alpha = {result.alpha:g})"
    if result.signal:
        return f"Signal: {name or 'the series'} was not stable {figures}."
    return f"No evidence of a change{f' in {name}' if name else ''} {figures}."


def data(result: Result, series: Series | None) -> str:
    """What was charted, and how much was left out."""
    size = series.subgroup_size if series else 1
    plural = "s" * (result.n != 1)
    text = f"Charted {result.n:,} " + (f"mean{plural} of {size}" if size > 1 else f"value{plural}")
    if result.name:
        source = result.name.removeprefix("mean of ") if size > 1 else result.name
        text += f' from "{printable(source)}"'
    counts = ((result.missing, "missing"), (result.excluded, "left out"))
    if skipped := ", ".join(f"{count:,} {why}" for count, why in counts if count):
        text += f" ({skipped})"
    if summary := result.summary:
        figures = (summary.median, summary.min, summary.max)
        text += ": median {}, from {} to {}".format(*(_value(v, result) for v in figures))
    return f"{text}."


def chart_name(chart: str, window: int | None, pattern: Sequence[str] | None) -> str:
    setting = f", window {window}" if window else f" {','.join(pattern)}" if pattern else ""
    return f"{chart} chart{setting}"


def condition(chart: Evidence, result: Result) -> str:
    """What makes a value a one: "≥ 74.00872"."""
    if chart.threshold is None:
        low, high = chart.zone or (None, None)
        ends = [f"{sign} {end:.15g}" for sign, end in (("≥", low), ("<", high)) if end is not None]
        return " and ".join(ends) or "of any size"
    shown = f"{chart.threshold:.15g}" if chart.p0 is None else _value(chart.threshold, result)
    text = f"{_SIGNS.get(chart.comparison, chart.comparison)} {shown}"
    return f"{text} from the median" if chart.side == "spread" else text


def ones(chart: Evidence, result: Result) -> str:
    return f"{chart.n1} value{'s' * (chart.n1 != 1)} {condition(chart, result)}"


def limit(chart: str, value: int | None) -> str:
    if value is None:
        return "none"
    return f"{value} or {'more' if DIRECTIONS[chart] > 0 else 'fewer'}"


def chart_rows(charts: Sequence[Evidence], result: Result) -> list[tuple[str, ...]]:
    """A heading, and each chart's statistic beside its limit."""
    rows: list[tuple[str, ...]] = [("chart", "ones", "statistic", "limit", "p-value")]
    for chart in charts:
        name = chart_name(chart.chart, chart.window, chart.pattern).replace(" chart", "")
        p = "" if chart.p_value is None else probability(chart.p_value, chart.p_is_bound)
        rows.append(
            (name, ones(chart, result), str(chart.statistic), limit(chart.chart, chart.limit), p)
        )
    return rows


def overview_rows(series: Sequence[Series], results: Sequence[Result]) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = [("series", "n", "verdict", "p-value", "findings")]
    for one, result in zip(series, results, strict=True):
        known = result.p_value is not None and not result.reason
        p = probability(result.p_value or 0, result.p_is_bound) if known else ""
        found = "; ".join(f"{f.kind} {place(where(f), one)}" for f in result.findings)
        rows.append((subject(result), str(result.n), _STATUS[result.status], p, found))
    return rows


def by_chance(results: Sequence[Result]) -> str:
    assessed = [result for result in results if not result.reason]
    if not assessed:
        return f"None of the {len(results)} series could be assessed."
    # Under the nearest rule the level can exceed alpha.
    expected = sum(
        sum(chart.attained_alpha for chart in result.charts)
        if result.charts[0].rule == "nearest"
        else result.alpha
        for result in assessed
    )
    count = sum(result.signal for result in assessed)
    return (
        f"{count} signal{'s' * (count != 1)} among {len(assessed)} series assessed. If all were "
        f"stable, chance alone would give at most {round(expected, 6):g} signals on average."
    )


def _value(value: float, result: Result) -> str:
    """To about a thousandth of the data's range."""
    assert result.summary is not None
    return measurement(value, (result.summary.max - result.summary.min) / 10)
