"""A power study in words and as a table."""

from ..._base.words import span
from ..._deciding.chart_kinds import CHART_KINDS
from ..._results.power import PowerStudy
from . import phrases
from .text_table import table

_CHANGES = {
    "step": "a step",
    "excursion": "an excursion",
    "drift": "a drift",
    "spread": "a change in spread",
}


def power_title(study: PowerStudy) -> tuple[str, str]:
    kind = CHART_KINDS[study.chart]
    chart = kind.title
    if study.side:
        chart = f"{phrases.chart_name(study.chart, None, study.pattern)} ({study.side} side)"
    rule = f", {study.rule} rule" if kind.has_rule else ""
    return (
        f"Power of the {chart} against {_CHANGES[study.change]} in {study.noise} noise",
        f"alpha = {study.alpha:g}{rule}; {study.reps:,} synthetic series each, seed {study.seed}",
    )


def size_name(study: PowerStudy) -> str:
    return "factor" if study.change == "spread" else "size (sd)"


def power_text(study: PowerStudy) -> str:
    rows = study.rows
    columns = {
        "n": [str(row.n) for row in rows],
        "change in": [span(row.start, row.end) for row in rows],
        size_name(study): [f"{row.size:g}" for row in rows],
        "window": [str(row.window) for row in rows if row.window],
        "p0": [f"{row.p0:g}" for row in rows if row.p0],
        "power": [f"{row.power:.4f}" for row in rows],
        "standard error": [f"{row.standard_error:.4f}" for row in rows],
    }
    filled = [[name, *cells] for name, cells in columns.items() if cells]
    return "\n".join([*power_title(study), "", *table(list(zip(*filled, strict=True)))])
