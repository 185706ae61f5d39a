"""The report: one page with the verdict, the picture, the evidence, and how to repeat it all."""

import base64
import hashlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from runscan_tables._errors import MissingExtraError
from runscan_tables._output import replacing

from ..._analyses.check import Checked
from ..._analyses.methods import method_of
from ..._base.progress import track
from ..._base.series import Series
from ..._base.words import probability, span, subject
from ..._charts import CHARTS
from ..._lookup.search import Lookup
from ..._reading import Input
from ..._results import Evidence, Result
from .. import has_matplotlib, load_plain_matplotlib
from ..pictures.canvas import rendered
from ..text import phrases
from ..text.account import note_texts, phase_rows
from ..text.chart_figures import chart_figures, chart_heading, chart_rows
from ..text.overview import needs_attention, overview_rows, summary, worst_first
from ..text.result import basis, in_reading_order, told_already
from .audit import Fact, audit, input_facts
from .histogram import histogram
from .page import bullets, element, facts, grid, page, safe
from .series_chart import overview_sparkline, series_chart

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_VECTOR_POINTS = 2000  # beyond this a bitmap is the smaller file
_MOST_PICTURES = 4  # matplotlib takes up to a second for each, so more series get inline SVG
_KEY = (
    "The worst come first. In the small pictures a finding is shaded, a specification limit is "
    "dashed, and a value beyond it is a dot. Limits far from the values are not drawn, nor are "
    "those of subgroups."
)
_HOW_TO_READ = (
    "The verdict asks how often a stable process would put its values in so striking an order. "
    "A signal says that the order is unlikely to be chance, not why. The findings and phases "
    "describe a signal, and are estimates. No signal does not prove stability."
)


def write_report(
    path: Path,
    checked: Checked,
    source: Input,
    command: Sequence[str],
    lookup: Lookup,
    *,
    details: bool = False,
) -> list[str]:
    """Returns warnings. `command` repeats the report; `details` unfolds the screen's charts."""
    series, results, many = checked
    title = f"Stability report: {Path(source.name).name}"
    parts = [element("h1", title)]
    pictured = len(results) <= _MOST_PICTURES and has_matplotlib()
    warnings = []
    if pictured:
        try:
            load_plain_matplotlib()
        except MissingExtraError as error:
            pictured, warnings = False, [f"The report has plainer pictures, since {error}"]
    order = worst_first(results)
    shared = _shared_warnings(results) if many else []
    if many:
        parts += _overview(checked, order, shared)
    for index in (order[step] for step in track(range(len(order)), "sections")):
        parts.append(f'<section id="s{index + 1}" class="{"full" if pictured else "compact"}">')
        if many:
            parts.append('<a class="back" href="#overview">overview</a>')
        parts += [*_section(series[index], results[index], pictured, details, shared), "</section>"]
    read = input_facts(source.name, len(source.data), hashlib.sha256(source.data).hexdigest())
    parts += audit(read, command, _more_facts(results, lookup))
    parts.append(element("p", _HOW_TO_READ))
    with replacing(path) as temporary:
        temporary.write_text(page(title, parts), encoding="utf-8")
    return warnings


def image(figure: "Figure", points: int, about: str) -> str:
    kind, media = ("svg", "svg+xml") if points <= _MOST_VECTOR_POINTS else ("png", "png")
    picture = base64.b64encode(rendered(figure, kind)[0]).decode()
    return f'<img alt="{safe(about)}" src="data:image/{media};base64,{picture}">'


def _shared_warnings(results: Sequence[Result]) -> list[str]:
    """Those of every series, which the overview gives once."""
    return [text for text in results[0].warnings if all(text in r.warnings for r in results)]


def _overview(checked: Checked, order: Sequence[int], warnings: Sequence[str]) -> Iterator[str]:
    """Each name links to its section."""
    ranked = [checked.results[index] for index in order]
    (first, *heading), *rows = overview_rows(ranked)
    yield from ('<section id="overview">', element("h2", "Overview"))
    yield f"<p>{'<br>'.join(map(safe, summary(ranked)))}</p>"
    yield from (element("p", f"Warning: {text}") for text in warnings)
    cells = "".join(element("th", text) for text in (first, "in time order", *heading))
    yield f'<table class="overview"><thead><tr>{cells}</tr></thead>'
    for index, result, (name, *texts) in zip(order, ranked, rows, strict=True):
        yield '<tr class="marked">' if needs_attention(result) else "<tr>"
        yield f'<td><a href="#s{index + 1}">{safe(name)}</a></td>'
        yield f"<td>{overview_sparkline(checked.series[index], result)}</td>"
        yield "".join(element("td", text) for text in texts) + "</tr>"
    yield from ("</table>", element("p", _KEY), "</section>")


def _section(
    series: Series, result: Result, pictured: bool, details: bool, shared: Sequence[str]
) -> Iterator[str]:
    yield element("h2", phrases.verdict(result), f"verdict {result.status}")
    if result.findings or result.reason:
        yield bullets([result.reason] if result.reason else map(str, in_reading_order(result)))
    panels = None
    if pictured:
        from ..pictures.result import page_pictures

        picture, panels = page_pictures(series, result)
        name = subject(result.name, result.group)
        yield image(picture, len(series.values), f"{name} in time order")
    else:
        yield series_chart(series, result)
    if len(result.phases) > 1:
        yield grid(phase_rows(result))
    yield histogram(series, result.spec)
    yield element("p", " ".join(basis(result, details=details)))
    told = [*told_already(result), *shared]
    warnings = [warning for warning in result.warnings if warning not in told]
    for heading, texts in (
        ("Notes", note_texts(result.notes, details=details)),
        ("Warnings", warnings),
    ):
        if texts:
            yield from (element("h3", heading), bullets(texts))

    if result.chart in CHARTS:
        for chart in result.charts:
            yield from (element("h3", chart_heading(chart)), facts(chart_figures(chart, result)))
    elif result.charts:
        yield "<details open>" if details else "<details>"
        yield element("summary", f"Details: the screen's {len(result.charts)} charts")
        if panels:
            yield image(panels, len(series.values), "statistics against their limits")
        more = [("attained alpha", "where", "source"), *map(_more_figures, result.charts)]
        rows = [a + b for a, b in zip(chart_rows(result.charts, result), more, strict=True)]
        yield grid(rows, caption="Those in bold signal", marked=[c.signal for c in result.charts])
        yield "</details>"


def _more_figures(chart: Evidence) -> tuple[str, ...]:
    where = ", ".join(span(region.start, region.end) for region in chart.regions)
    return probability(chart.attained_alpha), where, chart.source


def _more_facts(results: Sequence[Result], lookup: Lookup) -> Iterator[Fact]:
    seeds = dict.fromkeys(str(c.seed) for r in results for c in r.charts if c.seed is not None)
    yield "seed", ", ".join(seeds) or "none"
    for table in method_of(results[0].chart).tables(lookup):
        yield (
            "table",
            f"{table.path.name}: format version {table.format_version}, built by runscan "
            f"{table.builder_version}, checksum {table.checksum:08x}",
        )
