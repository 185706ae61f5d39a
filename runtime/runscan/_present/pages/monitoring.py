"""The monitor's report: the alarm, the picture, the baseline, and how to repeat it all."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from runscan_tables._output import replacing

from ..._analyses.watch import Watched
from ..._reading import load
from ..._reading.source.loading import Stamp, stamp_of
from .. import can_picture
from ..pictures.monitoring import picture
from ..text import monitoring as text
from .audit import audit, input_facts
from .page import bullets, element, facts, grid, page
from .report import image
from .sparkline import sparkline

_RANKED = "Each new value is ranked among all before it, the baseline included."
_RANKED_WITH_MEMORY = (
    "Each new value is forecast from those before it, and the error is ranked among all earlier "
    "ones. A value far outside the baseline's takes the outermost rank."
)
_HOW_TO_READ = (
    "Three sums gather the evidence for a higher level, a lower level and a wider spread, and the "
    "first to reach the limit raises the alarm. Its kind, start and size are estimates. No alarm "
    "does not prove stability: a lone outlier, a narrower spread and a small or slow shift may "
    "pass unseen."
)


def write_report(
    path: Path, watched: Watched, data: Stamp, baseline: Path, command: Sequence[str]
) -> list[str]:
    """Returns warnings."""
    pictured, warnings = can_picture()
    title = f"Monitoring report: {Path(data.name).name}"
    parts = [element("h1", title), *_findings(watched, pictured), *_baseline(watched)]
    inputs = [*input_facts(*data), *input_facts(*stamp_of(load(baseline)), "baseline")]
    ranked = _RANKED_WITH_MEMORY if watched.base.memory else _RANKED
    parts += [*audit(inputs, command), element("p", f"{ranked} {_HOW_TO_READ}")]
    with replacing(path) as temporary:
        temporary.write_text(page(title, parts), encoding="utf-8")
    return warnings


def _findings(watched: Watched, pictured: bool) -> Iterator[str]:
    base, _, result = watched
    yield element("h2", text.headline(result), f"verdict {result.status}")
    if result.text:
        yield bullets([result.text])
    about = "the baseline and the new values, and the three sums against their limit"
    if pictured:
        yield image(picture(watched, titled=False), base.n + result.n, about)
    else:
        yield from _plain_picture(watched)
    yield element("p", " ".join([text.watched(result, watched.later()), *text.promise(result)]))
    if result.spec:
        yield element("p", " ".join(text.specification(result)))
    yield grid(text.sum_rows(result))
    yield from (element("p", line) for line in text.under_the_sums(result))
    if result.warnings:
        yield from (element("h3", "Warnings"), bullets(result.warnings))


def _plain_picture(watched: Watched) -> Iterator[str]:
    base, series, result = watched
    entries = watched.entries()[: result.n]
    since = np.flatnonzero(series.numbers[entries] == result.since).tolist()
    about = f"The baseline's {base.n:,} values, and then the {result.n:,} that were watched."
    about += " The change is shaded." * result.signal
    values = np.concatenate([base.values, series.values[entries]])
    marked = [slice(base.n + at, None) for at in since]
    yield sparkline(values, marked=marked, width=640, height=130, about=about)
    yield element("p", about)


def _baseline(watched: Watched) -> Iterator[str]:
    base = watched.base
    yield element("h2", "The baseline")
    yield element("p", text.baseline_sentence(base))
    if base.memory:
        yield element("p", text.memory_sentence(base.memory))
    if base.warnings:
        # Release 1.1.0 saved this clause even where the values show correlation.
        void = "'s run length holds, but it" if watched.result.run_length_basis == "none" else ""
        yield bullets([warning.replace(void, "") for warning in base.warnings])
    rows = [("made from", base.source), ("its SHA-256", base.sha256), ("observations", base.rows)]
    rows += [("chart", base.chart), ("key of the draws", base.key)]
    yield facts((name, value) for name, value in rows if value)
