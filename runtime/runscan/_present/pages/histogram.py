"""The single values against their specification, as a small inline SVG."""

from collections.abc import Iterator
from math import ceil, floor, sqrt

import numpy as np

from ..._base.arrays import Floats
from ..._base.sample import sample_of
from ..._base.series import Series
from ..._locating.spec import single_values
from ..._results.spec import SpecCount

_WIDTH, _HEIGHT, _MARGIN, _TOP, _FLOOR = 560, 150, 60, 24, 128
_MOST_BARS, _FINEST = 40, 250  # across the values, and across the whole axis
_INSIDE, _OUTSIDE = "#7f9db9", "#a50f15"


def histogram(series: Series, spec: SpecCount | None) -> str:
    """Empty where there are no limits or no values."""
    if spec is None or not spec.n:
        return ""
    values = single_values(sample_of(series, any_length=True))[0]
    named = (("LSL", spec.low), ("USL", spec.high))
    limits = {name: limit for name, limit in named if limit is not None}
    least, most = float(values.min()), float(values.max())
    span = max(most, *limits.values()) - min(least, *limits.values())
    if not np.isfinite(span):
        return ""
    bars = list(_bars(values, spec, span or abs(most) or 1.0))
    left, right = min(bars[0][0], *limits.values()), max(bars[-1][1], *limits.values())

    def x(value: float) -> float:
        return _MARGIN + (_WIDTH - 2 * _MARGIN) * (value - left) / ((right - left) or 1)

    tallest, parts = max(count for _, _, count, _ in bars), []
    for start, stop, count, colour in bars:
        height = max(2.0, (_FLOOR - _TOP - 4) * count / tallest)
        parts.append(
            f'<rect x="{x(start):.1f}" y="{_FLOOR - height:.1f}" height="{height:.1f}" '
            f'width="{max(1.5, x(stop) - x(start) - 0.5):.1f}" fill="{colour}">'
            f"<title>{count:,}</title></rect>"
        )
    parts.append(f'<path d="M{_MARGIN - 10} {_FLOOR}H{_WIDTH - _MARGIN + 10}" stroke="#111"/>')
    for name, limit in limits.items():
        line = f'd="M{x(limit):.1f} {_TOP - 6}V{_FLOOR}" stroke-dasharray="4 3"'
        parts.append(f'<path {line} stroke="{_OUTSIDE}"/>')
        parts.append(_text(x(limit), _TOP - 10, f"{name} {limit:.15g}", name == "LSL"))
    parts.append(_text(x(least), _FLOOR + 15, f"min {least:.6g}", True))
    parts.append(_text(x(most), _FLOOR + 15, f"max {most:.6g}", False))
    about = f"Histogram of {spec.n:,} values, {spec.outside:,} outside the specification"
    return (
        f'<svg role="img" aria-label="{about}" viewBox="-30 0 {_WIDTH + 60} {_HEIGHT}" '
        f'style="display:block;width:100%;max-width:{_WIDTH + 60}px" font-size="11">'
        f"{''.join(parts)}</svg>"
    )


def _bars(values: Floats, spec: SpecCount, span: float) -> Iterator[tuple[float, float, int, str]]:
    """Each bar's ends, count and colour, from the left. None reaches across a limit."""
    distinct = np.unique(values)
    width = max(float(np.ptp(distinct)) / min(_MOST_BARS, ceil(sqrt(len(values)))), span / _FINEST)
    # Whole steps of the gauge, or some bars would hold one more of its readings than others.
    step = max(float(np.diff(distinct).min()), width * 1e-6) if len(distinct) > 2 else span / 20
    low = -np.inf if spec.low is None else spec.low
    high = np.inf if spec.high is None else spec.high
    # The bars begin at a limit and fit between the two, or a limit would cut one short.
    if width < high - low < np.inf:
        width = (high - low) / round((high - low) / width)
    width = step * max(1, floor(width / step + 0.5))
    first, edge = distinct.item(0), high + step if spec.low is None else low
    origin = first + step * (round((edge - first) / step) - 0.5)
    for part, least, most, colour in (
        (values[values < low], -np.inf, low, _OUTSIDE),
        (values[(low <= values) & (values <= high)], low, high, _INSIDE),
        (values[values > high], high, np.inf, _OUTSIDE),
    ):
        places, counts = np.unique((part - origin) // width, return_counts=True)
        for start, count in zip((origin + places * width).tolist(), counts.tolist(), strict=True):
            yield max(start, least), min(start + width, most), count, colour


def _text(x: float, y: int, text: str, is_leftward: bool) -> str:
    anchor, x = ("end", x - 2) if is_leftward else ("start", x + 2)
    return f'<text x="{x:.1f}" y="{y}" text-anchor="{anchor}">{text}</text>'
