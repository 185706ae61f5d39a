"""The rank chart's power, beside the screen's and that of dfphase1's `rsp`."""

from itertools import product

import numpy as np

import runscan

from ..markdown import table
from ..screen import scenarios
from ..screen.section import ALPHA, Section
from ..study.model import NOISES, Floats, stream
from . import mix

_CHARTS = ("ranks", "screen")
_FIXED_TARGET = 0.945
_FLOOR_ON_THE_MIX = 0.78  # a little under the power at release: it guards against a decline


def on_fixed_samples() -> Section:
    ours = [_flagged(series) for series in scenarios.samples()]
    powers = np.column_stack([ours, np.ravel(scenarios.DFPHASE1["`rsp`"])])
    by_change = powers.reshape(len(scenarios.CHANGES), len(NOISES), -1)
    rows = [
        [change, *(" / ".join(f"{power:.3f}" for power in chart) for chart in found.T)]
        for change, found in zip(scenarios.CHANGES, by_change, strict=True)
    ]
    means = powers.mean(axis=0)
    rows.append(["mean", *(f"{mean:.3f}" for mean in means)])
    title = f"Power at α = {ALPHA}, n = 100, in {' / '.join(NOISES)} noise"
    return Section(
        table(title, ["change", "rank chart", "screen", "`rsp`"], rows),
        [f"mean power {means[0]:.3f} is below {_FIXED_TARGET}"] if means[0] < _FIXED_TARGET else [],
    )


def on_the_mix(count: int) -> Section:
    cells = list(product(mix.CHANGES, mix.DATA, mix.LENGTHS))
    powers = np.reshape(
        [_flagged(mix.changed(c, d, stream("ranks", c, d, n), count, n)) for c, d, n in cells],
        (len(mix.CHANGES), len(mix.DATA), len(mix.LENGTHS), len(_CHARTS)),
    )
    by_data = np.average(powers.mean(axis=2), axis=0, weights=list(mix.CHANGES.values()))
    ranks, screen = by_data.mean(axis=0)
    rows = [
        [name, *(f"{power:.3f}" for power in found)]
        for name, found in (
            *zip(mix.CHANGES, powers.mean(axis=(1, 2)), strict=True),
            *zip((f"data: {name}" for name in mix.DATA), by_data, strict=True),
            ("the whole mix", (ranks, screen)),
        )
    ]
    title = f"Power at α = {ALPHA} on {count * len(cells):,} series of the mix"
    missed = f"power on the mix, {ranks:.3f}, is below {_FLOOR_ON_THE_MIX}"
    return Section(
        table(title, ["", "rank chart", "screen"], rows),
        [missed] if ranks < _FLOOR_ON_THE_MIX else [],
    )


def _flagged(series: Floats) -> list[float]:
    found = (runscan.batch(series, chart=chart, alpha=ALPHA) for chart in _CHARTS)
    return [float(each.signal.mean()) for each in found]
