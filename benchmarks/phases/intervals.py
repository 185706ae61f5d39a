"""How often the 95% interval holds the true time of a step, and how wide it is."""

import numpy as np

from ..markdown import table
from ..screen.section import Section
from ..study.model import NOISES, stable, stream
from .findings import signals

TARGET = 0.90
WIDEST, AT_STEP = 10, 1.5
_N = 100


def measure(count: int) -> Section:
    rows, misses = [], []
    for step in (1.0, AT_STEP, 2.0, 3.0):
        figures = [_held_and_width(step, noise, count) for noise in NOISES]
        held, widths = zip(*figures, strict=True)
        rows.append(
            [
                f"{step:g} sd",
                " / ".join(f"{h:.2f}" for h in held),
                " / ".join(f"{w:.1f}" for w in widths),
            ]
        )
        for noise, (share, width) in zip(NOISES, figures, strict=True):
            if share < TARGET:
                misses.append(f"{step:g} sd, {noise}: {share:.3f} of the intervals hold the time")
            if step == AT_STEP and width > WIDEST:
                misses.append(f"{step:g} sd, {noise}: the mean width is {width:.1f}")
    title = f"Intervals at n = {_N}, {count:,} series each of {' / '.join(NOISES)}"
    return Section(table(title, ["step", "holds the true time", "mean width"], rows), misses)


def _held_and_width(step: float, noise: str, count: int) -> tuple[float, float]:
    """Of the signals that are told with a change, each judged by its change nearest to the step."""
    rng = stream("intervals", step, noise)
    held, widths = [], []
    for y in stable(noise, rng, count, _N):
        start = int(rng.integers(21, 82))
        y[start - 1 :] += step
        for result in signals(y[None]):
            changes = {p.start: p.start_interval for p in result.phases if p.start_interval}
            if changes:
                _, nearest = min((abs(found - start), found) for found in changes)
                earliest, latest = changes[nearest]
                held.append(earliest <= start <= latest)
                widths.append(latest - earliest + 1)
    return float(np.mean(held)), float(np.mean(widths))
