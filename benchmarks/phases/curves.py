"""How many phases a series gets that trends, wanders or follows the seasons."""

from collections.abc import Callable

import numpy as np

from ..markdown import table
from ..screen.section import Section
from ..study.model import Floats, stream
from .findings import signals

MOST = 8  # phases, on average
_LENGTHS = (60, 200, 600)

# From the time, which runs from 0 to 1, and standard normal noise.
SHAPES: dict[str, Callable[[Floats, Floats], Floats]] = {
    "random walk": lambda time, z: z.cumsum(),
    "random walk with drift": lambda time, z: (z + 0.3).cumsum(),
    "exponential growth": lambda time, z: np.exp(3 * time + 0.02 * z),
    "S-curve": lambda time, z: np.tanh(8 * time - 4) + 0.03 * z,
    "eight seasons on a trend": lambda time, z: (
        np.sin(16 * np.pi * time) + 0.5 * np.cos(32 * np.pi * time) + 2 * time + 0.15 * z
    ),
}


def measure(count: int) -> Section:
    rows, misses = [], []
    for name, shape in SHAPES.items():
        row = [name]
        for n in _LENGTHS:
            noises = stream("curves", name, n).standard_normal((count, n))
            series = np.array([shape(np.linspace(0, 1, n), z) for z in noises])
            phases = [len(result.phases) for result in signals(series)]
            row.append(f"{np.mean(phases):.1f} ({max(phases)})")
            if np.mean(phases) > MOST:
                misses.append(f"{name}, n = {n}: {np.mean(phases):.1f} phases on average")
        rows.append(row)
    title = f"Mean (and largest) number of phases after a signal, {count:,} series a cell"
    return Section(table(title, ["series", *(f"n = {n}" for n in _LENGTHS)], rows), misses)
