"""A result's series as inline SVG: a sparkline for the overview, and a chart for its section."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats
from ..._base.series import Series
from ..._base.words import measurement, subject, unit
from ..._results import Result, Stretch
from .page import safe
from .sparkline import Frame, Limits, marks, sparkline, stroke

_WIDTH, _HEIGHT = 760, 130  # of the frame; the rest is room for the labels
_LEFT, _RIGHT, _TOP, _BOTTOM = 70, 100, 8, 22
_LINE = 12  # the height of a label
_FARTHEST_LIMIT = 4  # in heights of the series; a line farther off would flatten it
_LONGEST_LABEL = 28


class _Charted(NamedTuple):
    """The entries from the first that was charted to the last, with NaN for those left out."""

    values: Floats
    first: int
    limits: Limits

    def entries(self, stretch: Stretch) -> slice:
        return slice(stretch.slice.start - self.first, stretch.slice.stop - self.first)


def overview_sparkline(series: Series, result: Result) -> str:
    charted = _charted(series, result)
    marked = map(charted.entries, result.findings)
    return sparkline(
        charted.values, limits=charted.limits, marked=marked, height=26, about=_about(result)
    )


def series_chart(series: Series, result: Result) -> str:
    """The values, with the findings shaded, the level of each phase, and the specification."""
    charted = _charted(series, result)
    if not len(charted.values):
        return ""
    frame = Frame(charted.values, charted.limits, _WIDTH, _HEIGHT)
    box = f"{-_LEFT} {-_TOP} {_LEFT + _WIDTH + _RIGHT} {_TOP + _HEIGHT + _BOTTOM}"
    return "".join(
        [
            f'<svg class="chart" role="img" aria-label="{safe(_about(result))}" viewBox="{box}">',
            stroke(f"M0 0V{_HEIGHT}H{_WIDTH}", 'opacity=".4"'),
            *marks(charted.values, frame, charted.limits, map(charted.entries, result.findings)),
            *_phase_lines(charted, frame, result),
            *_level_labels(charted, frame, result),
            *_time_labels(charted, frame, series),
            "</svg>",
        ]
    )


def _about(result: Result) -> str:
    return f"{subject(result.name, result.group)} in time order"


def _charted(series: Series, result: Result) -> _Charted:
    values = np.where(series.excluded, np.nan, series.values)
    (present,) = np.isfinite(values).nonzero()
    if not len(present):
        return _Charted(values[:0], 0, (None, None))
    limits: Limits = (None, None)
    # A specification is for single values, not for the means or spreads of subgroups.
    if result.spec is not None and series.singles is None:
        least, most = values[present].min(), values[present].max()
        reach = _FARTHEST_LIMIT * (most - least) or np.inf
        low, high = result.spec.low, result.spec.high
        limits = (
            low if low is not None and low >= least - reach else None,
            high if high is not None and high <= most + reach else None,
        )
    return _Charted(values[present[0] : present[-1] + 1], int(present[0]), limits)


def _phase_lines(charted: _Charted, frame: Frame, result: Result) -> Iterator[str]:
    for phase in result.phases:
        entries = charted.entries(phase)
        levels = [phase.median if at is None else at for at in (phase.start_level, phase.end_level)]
        (left, right), (start, end) = frame.x([entries.start, entries.stop - 1]), frame.y(levels)
        yield stroke(f"M{left:.1f} {start:.1f}L{right:.1f} {end:.1f}", 'class="phase"')


def _level_labels(charted: _Charted, frame: Frame, result: Result) -> Iterator[str]:
    """The extremes on the left and the limits on the right, where there is room."""
    least, most = float(np.nanmin(charted.values)), float(np.nanmax(charted.values))
    for level in (least, most) if frame.y(least) - frame.y(most) >= _LINE else (most,):
        figure = measurement(level, (most - least) / 10, result)
        yield _text(-6, float(frame.y(level)) + 4, "end", figure)
    for name, limit in zip(("LSL", "USL"), charted.limits, strict=True):
        if limit is not None:
            yield _text(_WIDTH + 6, float(frame.y(limit)) + 4, "start", f"{name} {limit:.10g}")


def _time_labels(charted: _Charted, frame: Frame, series: Series) -> Iterator[str]:
    last = len(charted.values) - 1
    for entry, anchor in {last // 2: "middle", last: "end", 0: "start"}.items():
        number = str(series.numbers[charted.first + entry])
        label = series.labels[charted.first + entry] if series.labels else ""
        if len(label) > _LONGEST_LABEL:
            label = f"{label[: _LONGEST_LABEL - 1]}…"
        text = f"{label} ({number})" if label not in ("", number) else f"{unit(series)} {number}"
        x = float(frame.x(entry))
        yield stroke(f"M{x:.1f} {_HEIGHT}v4", 'opacity=".4"') + _text(x, _HEIGHT + 16, anchor, text)


def _text(x: float, y: float, anchor: str, text: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{safe(text)}</text>'
