"""Whether a single change is told rightly: its kind, its place, and no needless warning."""

from typing import NamedTuple

import numpy as np

import runscan

from ..markdown import table
from ..screen.section import ALPHA, Section
from ..study.model import NOISES, Floats, stable, stream
from .stories import NEAR

ALLOWANCE = 0.03  # by which a figure may be worse than that of release 1.0.0
_N = 100
_SPREAD = {"wider", "narrower"}


class Change(NamedTuple):
    """`size` is added to the observations `start` to `end`, or for spread multiplies them."""

    kind: str
    size: float
    start: int
    end: int = _N

    def __str__(self) -> str:
        size = f"spread × {self.size:.2g}" if self.kind in _SPREAD else f"{self.size:+g} sd"
        where = f"after {self.start - 1}" if self.end == _N else f"on {self.start}–{self.end}"
        return f"{size.replace('-', '−')} {where}"

    def is_told_by(self, finding: runscan.Finding) -> bool:
        """The end counts only where the change has one."""
        return (
            finding.kind == self.kind
            and abs(finding.start - self.start) <= NEAR
            and (self.end == _N or abs(finding.end - self.end) <= NEAR)
        )

    def is_confused_in(self, result: runscan.Result) -> bool:
        """Whether any finding tells level as spread, or spread as level."""
        wrong = {"higher", "lower"} if self.kind in _SPREAD else _SPREAD
        return any(finding.kind in wrong for finding in result.findings)


# Release 1.0.0 on these very series, by noise: the shares told rightly, and confused.
# It warned of at most 0.01 of them.
_RELEASED = {
    Change("higher", 1.5, 21): ((0.94, 0.97, 0.98), (0, 0, 0)),
    Change("higher", 1.5, 51): ((0.96, 0.96, 0.97), (0, 0, 0)),
    Change("higher", 1.5, 81): ((0.93, 0.94, 0.97), (0, 0, 0)),
    Change("lower", -1.5, 31): ((0.95, 0.95, 0.97), (0, 0, 0)),
    Change("higher", 1.0, 51): ((0.81, 0.86, 0.87), (0, 0, 0)),
    Change("higher", 1.5, 41, 55): ((0.87, 0.84, 0.92), (0.01, 0, 0)),
    Change("lower", -1.5, 31, 70): ((0.90, 0.91, 0.94), (0, 0, 0)),
    Change("higher", 3.0, 61, 66): ((0.98, 0.93, 0.97), (0, 0.01, 0)),
    Change("wider", 3.0, 51): ((0.83, 0.69, 0.75), (0.04, 0.18, 0.06)),
    Change("narrower", 1 / 3, 51): ((0.81, 0.68, 0.74), (0.05, 0.18, 0.07)),
    Change("wider", 4.0, 41, 60): ((0.77, 0.60, 0.73), (0.09, 0.28, 0.10)),
}


def measure(count: int) -> Section:
    rows, misses = [], []
    for change, (was_right, was_confused) in _RELEASED.items():
        shares = np.array([_shares(change, noise, count) for noise in NOISES])
        rows.append([change, *(" / ".join(f"{s:.2f}" for s in column) for column in shares.T)])
        _, right, confused, warned = shares.T
        losses = {"right": was_right - right, "confused": confused - was_confused, "warned": warned}
        misses += [
            f"{change}, {noise}: the share {name} is worse than in release 1.0.0 by {loss:.3f}"
            for name, by_noise in losses.items()
            for noise, loss in zip(NOISES, by_noise, strict=True)
            if loss > ALLOWANCE
        ]
    title = f"Findings at n = {_N}, {count:,} series each of {' / '.join(NOISES)}"
    header = ["change", "signals", "right kind and place", "level and spread confused", "warned"]
    return Section(table(title, header, rows), misses)


def signals(series: Floats) -> list[runscan.Result]:
    results = (runscan.screen(values, alpha=ALPHA) for values in series)
    return [result for result in results if result.signal]


def _shares(change: Change, noise: str, count: int) -> list[float]:
    """The share of series that signal, then three shares of those signals."""
    series = stable(noise, stream("findings", *change, noise), count, _N)
    changed = series[:, change.start - 1 : change.end]
    if change.kind in _SPREAD:
        changed *= change.size
    else:
        changed += change.size
    outcomes = [
        (change.is_told_by(result.findings[0]), change.is_confused_in(result), warns(result))
        for result in signals(series)
    ]
    return [len(outcomes) / count, *np.mean(outcomes, axis=0)]


def warns(result: runscan.Result) -> bool:
    return any("autocorrelation" in warning for warning in result.warnings)
