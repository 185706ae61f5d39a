"""A result as plain text: the verdict and the place first, then the phases and the notes."""

from ..._charts import CHARTS
from ..._results import Finding, Result
from . import correlated, phrases, ranks
from .account import note_texts, phase_rows, spec_sentences
from .capability import capability_sentences
from .chart_figures import chart_figures, chart_heading, chart_rows
from .text_table import table

_MOST_IN_TIME_ORDER = 3

# For the charts whose p-value is not simply exact.
_HOW_OBTAINED = {"ranks": ranks.how_obtained, "correlated": correlated.how_obtained}


def describe(result: Result, *, details: bool = False) -> str:
    opening = [
        phrases.verdict(result),
        *(f"  {finding.text}" for finding in in_reading_order(result)),
    ]
    if result.reason:
        opening.append(f"  {result.reason}")
    paragraphs = [
        opening,
        table(phase_rows(result), "  ") if len(result.phases) > 1 else [],
        [f"Note: {text}" for text in note_texts(result.notes, details=details)],
        basis(result, details=details),
    ]
    if result.chart in CHARTS:
        for chart in result.charts:
            paragraphs.append(
                [f"{chart_heading(chart)}:", *table(chart_figures(chart, result), "  ")]
            )
    elif details and result.charts:
        paragraphs.append(_screen(result))
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def in_reading_order(result: Result) -> list[Finding]:
    """A few findings that follow from phases read best in time order; others, strongest first."""
    if not result.phases or len(result.findings) > _MOST_IN_TIME_ORDER:
        return list(result.findings)
    return sorted(result.findings, key=lambda finding: finding.slice.start)


def basis(result: Result, *, details: bool) -> list[str]:
    """What was charted, how the p-value was obtained, and what lies outside a specification."""
    sentences = [phrases.data(result)]
    if how_obtained := _HOW_OBTAINED.get(result.chart):
        sentences += how_obtained(result, details=details)
    if result.spec is not None:
        sentences += spec_sentences(result.spec) + capability_sentences(result.spec)
    return sentences


def told_already(result: Result) -> list[str | None]:
    """The warnings that only repeat what the text says."""
    return [result.reason, *(note.text for note in result.notes)]


def _screen(result: Result) -> list[str]:
    charts = sorted(result.charts, key=lambda chart: chart.p_value or 0)
    count = sum(chart.signal for chart in charts)
    verb = "signal" if count > 1 else "signals"
    title = f"{count or 'None'} of the screen's {len(charts)} charts {verb}. The strongest first:"
    return [title, *table(chart_rows(charts, result), "  ")]
