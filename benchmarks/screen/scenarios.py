"""Power on 15 fixed samples, beside two charts of the R package dfphase1."""

from itertools import product

import numpy as np

from ..markdown import table
from ..study.model import NOISES, Floats, stable
from .section import ALPHA, Section, flagged

TARGET = 0.89
_COUNT, _N = 1000, 100

# The observations that change, what is added to them, and what they are multiplied by.
CHANGES = {
    "+1 sd after 20": (slice(20, None), 1.0, 1.0),
    "+1 sd after 50": (slice(50, None), 1.0, 1.0),
    "+1 sd after 80": (slice(80, None), 1.0, 1.0),
    "+1.5 sd on 41–55": (slice(40, 55), 1.5, 1.0),
    "spread × 2.5 after 50": (slice(50, None), 0.0, 2.5),
}

# dfphase1 1.2.0 at its defaults, by change and noise. These figures belong to the very samples
# that `samples` draws, so its seeds, sizes and order must stay as they are.
DFPHASE1 = {
    "`rsp`": (
        (0.834, 0.825, 0.854),
        (0.958, 0.958, 0.955),
        (0.806, 0.798, 0.835),
        (0.887, 0.871, 0.911),
        (0.996, 0.874, 0.765),
    ),
    "`changepoint`": (
        (0.833, 0.968, 0.974),
        (0.961, 1.000, 0.999),
        (0.825, 1.000, 0.979),
        (0.234, 0.290, 0.324),
        (0.633, 0.951, 0.342),
    ),
}


def samples() -> list[Floats]:
    scenarios = list(product(CHANGES.values(), NOISES))
    drawn = []
    for index, ((where, added, factor), noise) in enumerate(scenarios):
        series = stable(noise, np.random.default_rng([len(scenarios), index]), _COUNT, _N)
        series[:, where] = series[:, where] * factor + added
        drawn.append(series)
    return drawn


def measure() -> Section:
    ours = [flagged(series) for series in samples()]
    powers = np.column_stack([ours, *map(np.ravel, DFPHASE1.values())])
    labels = [*product(CHANGES, NOISES), ("mean", "")]
    rows = [
        [*label, *(f"**{power:.3f}**" if power == row.max() else f"{power:.3f}" for power in row)]
        for label, row in zip(labels, [*powers, powers.mean(axis=0)], strict=True)
    ]
    title = f"Power at α = {ALPHA}, n = {_N}, {_COUNT:,} series a row; the best in bold"
    mean = float(np.mean(ours))
    return Section(
        table(title, ["change", "noise", "screen", *DFPHASE1], rows),
        [f"mean power {mean:.3f} is below {TARGET}"] if mean < TARGET else [],
    )
