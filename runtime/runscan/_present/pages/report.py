"""The report: one page with the verdict, the picture, the evidence, and how to repeat it all."""

import base64
import hashlib
import platform
from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np

from runscan_tables._output import replacing
from runscan_tables._reader import Table
from runscan_tables._version import __version__

from ..._base.progress import track
from ..._base.quoting import command_line
from ..._base.series import Series
from ..._base.words import probability, span, subject
from ..._results import Evidence, Result
from ..pictures.canvas import rendered
from ..pictures.result import plot
from ..text import phrases
from ..text.overview import by_chance, overview_rows
from ..text.result import chart_figures, chart_heading
from .page import bullets, element, facts, grid, page, safe

_MOST_VECTOR_POINTS = 2000  # beyond this a bitmap is the smaller file
_HOW_TO_READ = (
    "Each chart counts some values as ones, and asks how often a stable process would put them "
    "in so striking an order. A signal says that the order is unlikely to be chance, not why. "
    "No signal does not prove stability: a lone outlier, for one, is not seen."
)


class Audit(NamedTuple):
    """What it takes to repeat an analysis."""

    name: str
    data: bytes
    arguments: Sequence[str]
    tables: Sequence[Table]


def write_report(
    path: Path, series: Sequence[Series], results: Sequence[Result], audit: Audit, *, overview: bool
) -> None:
    title = f"Stability report: {Path(audit.name).name}"
    parts = [element("h1", title)]
    if overview:
        table = grid(overview_rows(results), marked=[result.signal for result in results])
        parts += ["<section>", element("h2", "Overview"), table]
        parts += [element("p", by_chance(results)), "</section>"]
    for index in track(range(len(results)), "pictures"):
        parts += ["<section>", *_section(series[index], results[index]), "</section>"]
    parts += [element("h2", "To repeat this analysis"), facts(_audit_rows(audit, results))]
    parts.append(element("p", _HOW_TO_READ))
    with replacing(path) as temporary:
        temporary.write_text(page(title, parts), encoding="utf-8")


def _section(series: Series, result: Result) -> Iterator[str]:
    yield element("h2", phrases.verdict(result), f"verdict {result.status}")
    if result.findings or result.reason:
        yield bullets([result.reason] if result.reason else map(str, result.findings))
    yield element("p", phrases.data(result))

    figure = plot(series, result)
    figure.suptitle("")  # the page has just said it
    kind, media = ("svg", "svg+xml") if len(series.values) <= _MOST_VECTOR_POINTS else ("png",) * 2
    picture = base64.b64encode(rendered(figure, kind)[0]).decode()
    about = safe(
        f"{subject(result.name, result.group)} in time order, and the statistic against its limit"
    )
    yield f'<img alt="{about}" src="data:image/{media};base64,{picture}">'

    if warnings := [warning for warning in result.warnings if warning != result.reason]:
        yield from (element("h3", "Warnings"), bullets(warnings))
    if result.chart != "screen":
        for chart in result.charts:
            yield from (element("h3", chart_heading(chart)), facts(chart_figures(chart, result)))
    elif result.charts:
        yield element("h3", f"The screen's {len(result.charts)} charts; those in bold signal")
        more = [("attained alpha", "where", "source"), *map(_more_figures, result.charts)]
        rows = [a + b for a, b in zip(phrases.chart_rows(result.charts, result), more, strict=True)]
        yield grid(rows, marked=[chart.signal for chart in result.charts])


def _more_figures(chart: Evidence) -> tuple[str, ...]:
    where = ", ".join(span(region.start, region.end) for region in chart.regions)
    return probability(chart.attained_alpha), where, chart.source


def _audit_rows(audit: Audit, results: Sequence[Result]) -> Iterator[tuple[str, str]]:
    yield "input", f"{audit.name} ({len(audit.data):,} bytes)"
    yield "SHA-256", hashlib.sha256(audit.data).hexdigest()
    yield "command", command_line(["runscan", "check", *audit.arguments])
    seeds = dict.fromkeys(str(c.seed) for r in results for c in r.charts if c.seed is not None)
    yield "seed", ", ".join(seeds) or "none: nothing was drawn"
    yield (
        "program",
        f"runscan {__version__} (Python {platform.python_version()}, NumPy {np.__version__})",
    )
    for table in audit.tables:
        yield (
            "table",
            f"{table.path.name}: format version {table.format_version}, built by runscan "
            f"{table.builder_version}, checksum {table.checksum:08x}",
        )
    yield "written", datetime.now().astimezone().isoformat(" ", "seconds")
