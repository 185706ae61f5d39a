"""Limits on paper, with instructions for charting by hand."""

from collections.abc import Sequence
from itertools import groupby

from runscan_tables._version import __version__

from ..._analyses.export import LimitRow
from ..._base.words import probability
from ..._charts import CHARTS
from ..pages.page import bullets, element, grid, page
from ..text import phrases

_STEPS = (
    "Write the n measurements in time order. Choose the chart, its window, alpha and the share "
    "of values to mark before you look at their order.",
    "Mark the largest values with 1, and the rest with 0. To look for low values, mark the "
    "smallest instead. Equal values always get the same mark. Count the ones: that is n1.",
    "Work out the chart's statistic, as the heading of its tables says.",
    "Find the table for your n, window and alpha, and the row for n1. If the statistic reaches "
    "the limit, that is a signal: look for a cause where the ones gather. Otherwise there is no "
    "evidence of a change. Where the limit is “none”, no order could signal: collect more data.",
    "“Attained” is the chance of a false alarm. To raise it to exactly alpha, draw a random "
    "number between 0 and 1 when the statistic equals the boundary, and signal if it is below "
    "gamma. This step is optional.",
)


def limit_sheet(rows: Sequence[LimitRow]) -> str:
    title = "Limits for Phase I runs and scan charts"
    parts = [element("h1", title), element("h2", "How to use this sheet"), bullets(_STEPS, "ol")]
    for chart, of_chart in groupby(rows, lambda row: row.chart):
        parts += [element("h2", f"{chart.capitalize()} chart"), element("p", CHARTS[chart].by_hand)]
        parts.append('<div class="limits">')
        ordered = sorted(of_chart, key=_table_of)
        for (n, window, alpha), of_table in groupby(ordered, _table_of):
            caption = f"{chart}: n = {n}, {f'window {window}, ' if window else ''}alpha = {alpha:g}"
            lines = [("n1", "limit", "attained", "boundary", "gamma"), *map(_line, of_table)]
            parts.append(grid(lines, caption=caption))
        parts.append("</div>")
    parts.append(
        element(
            "p",
            f"Exact for independent values of any distribution. Written by runscan {__version__}.",
        )
    )
    return page(title, parts)


def _table_of(row: LimitRow) -> tuple[int, int, float]:
    return row.n, row.window or 0, row.alpha


def _line(row: LimitRow) -> tuple[str, ...]:
    limit, attained = phrases.limit(row.chart, row.limit), probability(row.attained_alpha)
    return str(row.n1), limit, attained, str(row.boundary), f"{row.gamma:.4f}"
