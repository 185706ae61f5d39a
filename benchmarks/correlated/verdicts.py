"""How often the correlated chart signals, without a change and with one."""

from collections.abc import Mapping, Sequence

import numpy as np

import runscan

from ..markdown import table
from ..screen.section import ALPHA, Section
from .series import CHANGES, HARDER, NOISES, TOO_SLOW, Floats, Noise, finished

_MOST_FALSE_ALARMS = 0.06
_LEAST_POWER = {100: 0.76, 500: 0.94}
_LEAST_GROSS_POWER = 0.98


def false_alarms(seed: int, reps: int) -> Section:
    text, rates = _stable("False alarms", NOISES, (50, 100, 500, 5000), seed, reps)
    misses = [
        f"false alarms on {noise} noise: {max(row):.3f}"
        for noise, row in rates.items()
        if max(row) > _MOST_FALSE_ALARMS
    ]
    return Section(text, misses)


def harder_noises(seed: int, reps: int) -> Section:
    """They have no target. Some lengths lie between the tabled ones."""
    lengths = (60, 100, 150, 500)
    return Section(_stable("Harder noises", HARDER | TOO_SLOW, lengths, seed, reps)[0], [])


def power(seed: int, reps: int) -> Section:
    rows, misses = [], []
    for n, least in _LEAST_POWER.items():
        shares: dict[str, list[float]] = {change: [] for change in CHANGES}
        for _, change, series in finished(n, seed, reps):
            if change:
                shares[change].append(_flagged(series))
        means = {change: float(np.mean(each)) for change, each in shares.items()}
        mean = float(np.mean(list(means.values())))
        rows.append((n, *(f"{share:.3f}" for share in (*means.values(), mean))))
        if mean < least:
            misses.append(f"mean power at n = {n}: {mean:.3f}")
        if means["step 6"] < _LEAST_GROSS_POWER:
            misses.append(f"the step of 6 sd at n = {n}: {means['step 6']:.3f}")
    title = f"Power, the mean over the noises, {reps:,} series each"
    return Section(table(title, ("n", *CHANGES, "mean"), rows), misses)


def _stable(
    title: str, noises: Mapping[str, Noise], lengths: Sequence[int], seed: int, reps: int
) -> tuple[str, dict[str, list[float]]]:
    rng = np.random.default_rng(seed)
    rates = {
        name: [_flagged(make(rng, (reps, n))) for n in lengths] for name, make in noises.items()
    }
    rows = ((name, *(f"{rate:.3f}" for rate in row)) for name, row in rates.items())
    header = ("noise", *(f"n = {n:,}" for n in lengths))
    return table(f"{title}, {reps:,} series each", header, rows), rates


def _flagged(series: Floats) -> float:
    return float(runscan.batch(series, chart="correlated", alpha=ALPHA).signal.mean())
