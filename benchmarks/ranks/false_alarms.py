"""How often the rank chart signals on stable series: simulated, and over all orders."""

from collections.abc import Callable
from itertools import permutations

import numpy as np

import runscan

from ..markdown import table
from ..screen.section import ALPHA, Section
from ..study.model import Floats, standard_error, stream

_SERIES_BY_LENGTH = {10: 10_000, 30: 10_000, 100: 10_000, 300: 5000, 2000: 2000}
_TABLED_LENGTHS = (10, 30, 100, 200)
_ALPHAS = (0.05, 0.01, 0.001)
_LEAST_ATTAINED = 0.047
_ROWS_AT_ONCE = 20_000

_DATA: dict[str, Callable[[np.random.Generator, tuple[int, int]], Floats]] = {
    "continuous": lambda rng, shape: rng.lognormal(size=shape),
    "Poisson(2)": lambda rng, shape: rng.poisson(2, shape).astype(float),
    "normal, rounded to 1 sd": lambda rng, shape: np.rint(rng.standard_normal(shape)),
    "0/1, a fifth ones": lambda rng, shape: rng.binomial(1, 0.2, shape).astype(float),
}


def simulated(fewer: int) -> Section:
    rows, misses = [], []
    for n, usual_count in _SERIES_BY_LENGTH.items():
        count = usual_count // fewer
        error = standard_error(ALPHA, count)
        rates = {
            name: np.mean(_p_values(draw(stream("stable ranks", name, n), (count, n))) <= ALPHA)
            for name, draw in _DATA.items()
        }
        rows.append([f"{n:,}", *(f"{rate:.3f}" for rate in (*rates.values(), error))])
        misses += [
            f"false alarms, {name}, n = {n}: {rate:.4f} is over 4 standard errors above {ALPHA}"
            for name, rate in rates.items()
            if rate > ALPHA + 4 * error
        ]
    header = ["n", *_DATA, "standard error"]
    return Section(table(f"False alarms at α = {ALPHA}", header, rows), misses)


def attained(count: int) -> Section:
    """The table's bounds must hold, and waste little of alpha."""
    rows, misses = [], []
    for n in _TABLED_LENGTHS:
        rng = stream("attained", n)
        pieces = [_p_values(rng.random((_ROWS_AT_ONCE, n))) for _ in range(count // _ROWS_AT_ONCE)]
        rates = {alpha: np.mean(np.concatenate(pieces) <= alpha) for alpha in _ALPHAS}
        rows.append([n, *(f"{rate:.5f}" for rate in rates.values())])
        misses += [
            f"the table at n = {n} attains {rate:.5f} at α = {alpha}"
            for alpha, rate in rates.items()
            if rate > alpha + 3 * standard_error(alpha, count)
            or (alpha == ALPHA and rate < _LEAST_ATTAINED - 2 * standard_error(alpha, count))
        ]
    title = f"False alarms from the table, {count:,} untied series a row"
    return Section(table(title, ["n", *(f"α = {alpha}" for alpha in _ALPHAS)], rows), misses)


def enumerated() -> Section:
    """All the orders of a few values are equally likely, so these rates have no error."""
    found = {
        "".join(map(str, values)): _p_values(np.array(list(set(permutations(values))), float))
        for values in (range(7), (0, 0, 1, 1, 1, 2, 3, 3), (0, 0, 0, 0, 0, 1, 1, 1, 1))
    }
    # The table's first row: 10! orders, made by putting two more values into those of eight.
    eights = np.array(list(permutations(range(8))), float)
    nines = [np.insert(eights, place, 8, axis=1) for place in range(9)]
    tens = (np.insert(rows, place, 9, axis=1) for rows in nines for place in range(10))
    found["0123456789"] = np.concatenate(list(map(_p_values, tens)))

    rows, misses = [], []
    for name, p_values in found.items():
        rates = [f"{np.mean(p_values <= alpha):.5f}" for alpha in _ALPHAS]
        rows.append([name, f"{len(p_values):,}", *rates])
        levels, counts = np.unique(p_values, return_counts=True)
        if (counts.cumsum() / len(p_values) > levels).any():
            misses.append(f"over the orders of {name}, some α is exceeded")
    header = ["values", "orders", *(f"α = {alpha}" for alpha in _ALPHAS)]
    return Section(table("False alarms over all orders", header, rows), misses)


def _p_values(series: Floats) -> Floats:
    return runscan.batch(series, chart="ranks", alpha=ALPHA).p_value
