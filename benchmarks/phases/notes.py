"""How often a note speaks when it should, and when it should not."""

from collections.abc import Callable
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

import runscan

from ..markdown import table
from ..screen.section import ALPHA, Section
from ..study.model import Floats, stream
from .findings import signals, warns

NOTED, FALSELY_NOTED = 0.90, 0.05
WARNED, AT_CORRELATION = 0.60, 0.3
_N = 100
_KINDS = ("outlier", "cycle", "correlation")

Draw = Callable[[np.random.Generator], ArrayLike]

_STABLE: dict[str, Draw] = {
    "normal": lambda rng: rng.normal(size=_N),
    "exponential": lambda rng: rng.exponential(size=_N),
    "Poisson(2)": lambda rng: rng.poisson(2, _N),
    "normal, rounded to 1 sd": lambda rng: rng.normal(size=_N).round(),
    "normal, rounded to 3 sd": lambda rng: rng.normal(0, 1 / 3, _N).round(),
}
# Their tails are heavier than a note on outliers assumes.
_HEAVY: dict[str, Draw] = {
    "lognormal": lambda rng: rng.lognormal(size=_N),
    "t(3)": lambda rng: rng.standard_t(3, _N),
}


def _with_outlier(rng: np.random.Generator) -> Floats:
    y = rng.normal(size=_N)
    y[rng.integers(_N)] += rng.choice([-8, 8])
    return y


def _with_cycle(rng: np.random.Generator) -> Floats:
    turns = np.arange(_N) / rng.uniform(3, 25) + rng.random()
    return np.asarray(rng.normal(size=_N) + 1.2 * np.sin(2 * np.pi * turns))


_PLANTED: dict[str, tuple[str, Draw]] = {
    "normal, with one value moved by 8 sd": ("outlier", _with_outlier),
    "normal, with a cycle of amplitude 1.2 sd and period 3–25": ("cycle", _with_cycle),
}


def outliers_and_cycles(count: int) -> Section:
    draws = {name: draw for name, (_, draw) in _PLANTED.items()} | _STABLE | _HEAVY
    shares = {name: _noted(name, draw, count) for name, draw in draws.items()}
    misses = [
        f"{name}: {shares[name][kind]:.3f} are noted"
        for name, (kind, _) in _PLANTED.items()
        if shares[name][kind] < NOTED
    ] + [
        f"{name}: {shares[name][kind]:.3f} have a false {kind} note"
        for name in _STABLE
        for kind in ("outlier", "cycle")
        if shares[name][kind] > FALSELY_NOTED
    ]
    rows = [[name, *(f"{s:.2f}" for s in by_kind.values())] for name, by_kind in shares.items()]
    title = f"Series with a note, n = {_N}, {count:,} series a row"
    return Section(table(title, ["data", *_KINDS], rows), misses)


def _noted(name: str, draw: Draw, count: int) -> dict[str, float]:
    rng = stream("notes", name)
    results = (runscan.screen(draw(rng), alpha=ALPHA) for _ in range(count))
    found = [{note.kind for note in result.notes} for result in results]
    return {kind: sum(kind in kinds for kinds in found) / count for kind in _KINDS}


def autocorrelation(count: int) -> Section:
    rows, misses = [], []
    for phi in (0.2, AT_CORRELATION, 0.5, 0.8):
        series = stream("autoregression", phi).standard_normal((count, _N))
        series[:, 0] /= sqrt(1 - phi**2)  # stationary from the first observation
        for at in range(1, _N):
            series[:, at] += phi * series[:, at - 1]
        warned = [warns(result) for result in signals(series)]
        rows.append([phi, f"{len(warned) / count:.2f}", f"{np.mean(warned):.2f}"])
        if phi == AT_CORRELATION and np.mean(warned) < WARNED:
            misses.append(f"at the correlation {phi}, {np.mean(warned):.3f} are warned of")
    title = f"Normal AR(1) series with no change, n = {_N}, {count:,} series a row"
    return Section(table(title, ["lag-1 correlation", "signals", "warned"], rows), misses)
