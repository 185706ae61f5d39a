"""How often the screen signals on stable series, with and without ties."""

from collections.abc import Callable

import numpy as np

from ..markdown import table
from ..study.model import Floats, standard_error, stream
from .section import ALPHA, Section, flagged

LENGTHS = (20, 40, 70, 100, 150)

_DATA: dict[str, Callable[[np.random.Generator, tuple[int, int]], Floats]] = {
    "normal": lambda rng, shape: rng.standard_normal(shape),
    "skewed: lognormal": lambda rng, shape: rng.lognormal(size=shape),
    "heavy-tailed: Cauchy": lambda rng, shape: rng.standard_cauchy(shape),
    "counts: Poisson(2)": lambda rng, shape: rng.poisson(2, shape).astype(float),
    "normal, rounded to 1 sd": lambda rng, shape: np.rint(rng.standard_normal(shape)),
    "nearly constant: 95% equal": lambda rng, shape: rng.choice(
        [-1.0, 0.0, 1.0], shape, p=[0.025, 0.95, 0.025]
    ),
}


def measure(count: int) -> Section:
    ceiling = ALPHA + 4 * standard_error(ALPHA, count)
    rows, misses = [], []
    for name, draw in _DATA.items():
        rates = {n: flagged(draw(stream("stable", name, n), (count, n))) for n in LENGTHS}
        rows.append([name, *(f"{r:.4f} ({standard_error(r, count):.4f})" for r in rates.values())])
        misses += [
            f"false alarms, {name}, n = {n}: {rate:.4f} is over 4 standard errors above {ALPHA}"
            for n, rate in rates.items()
            if rate > ceiling
        ]
    title = f"False alarms at α = {ALPHA} (standard error), {count:,} series a cell"
    return Section(table(title, ["data", *(f"n = {n}" for n in LENGTHS)], rows), misses)
