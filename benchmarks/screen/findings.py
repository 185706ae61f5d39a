"""Whether a signal is told rightly: its kind, its place, and the autocorrelation warning."""

from math import sqrt
from typing import NamedTuple

import numpy as np

import runscan

from ..markdown import table
from ..study.model import NOISES, Floats, stable, stream
from .section import ALPHA, Section

TARGET = 0.85
_N, _NEAR = 100, 5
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
            and abs(finding.start - self.start) <= _NEAR
            and (self.end == _N or abs(finding.end - self.end) <= _NEAR)
        )

    def is_confused_in(self, result: runscan.Result) -> bool:
        """Whether any finding tells level as spread, or spread as level."""
        wrong = {"higher", "lower"} if self.kind in _SPREAD else _SPREAD
        return any(finding.kind in wrong for finding in result.findings)


_WITH_TARGET = (
    Change("higher", 1.5, 21),
    Change("higher", 1.5, 51),
    Change("higher", 1.5, 81),
    Change("lower", -1.5, 31),
)
_OTHERS = (
    Change("higher", 1.0, 51),
    Change("higher", 1.5, 41, 55),
    Change("lower", -1.5, 31, 70),
    Change("higher", 3.0, 61, 66),
    Change("wider", 3.0, 51),
    Change("narrower", 1 / 3, 51),
    Change("wider", 4.0, 41, 60),
)


def measure(count: int) -> Section:
    rows, misses = [], []
    for change in _WITH_TARGET + _OTHERS:
        shares = np.array([_shares(change, noise, count) for noise in NOISES])
        rows.append([change, *(" / ".join(f"{s:.2f}" for s in column) for column in shares.T)])
        misses += [
            f"{change}, {noise}: {right:.3f} of the signals are told rightly, below {TARGET}"
            for noise, right in zip(NOISES, shares[:, 1], strict=True)
            if change in _WITH_TARGET and right < TARGET
        ]
    title = f"Findings at n = {_N}, {count:,} series each of {' / '.join(NOISES)}"
    header = ["change", "signals", "right kind and place", "level and spread confused", "warned"]
    return Section(table(title, header, rows) + "\n" + _autocorrelation(count), misses)


def _signals(series: Floats) -> list[runscan.Result]:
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
        (change.is_told_by(result.findings[0]), change.is_confused_in(result), _warns(result))
        for result in _signals(series)
    ]
    return [len(outcomes) / count, *np.mean(outcomes, axis=0)]


def _warns(result: runscan.Result) -> bool:
    return any("autocorrelation" in warning for warning in result.warnings)


def _autocorrelation(count: int) -> str:
    rows = []
    for phi in (0.2, 0.3, 0.5, 0.8):
        series = stable("normal", stream("autoregression", phi), count, _N)
        series[:, 0] /= sqrt(1 - phi**2)  # stationary from the first observation
        for at in range(1, _N):
            series[:, at] += phi * series[:, at - 1]
        warned = [_warns(result) for result in _signals(series)]
        rows.append([phi, f"{len(warned) / count:.2f}", f"{np.mean(warned):.2f}"])
    title = f"Normal AR(1) series with no change, n = {_N}, {count:,} series a row"
    return table(title, ["lag-1 correlation", "signals", "warned"], rows)
