"""The monitor of a baseline that records its memory: run lengths, delays and the time of a value.

Every baseline is forced, so that the refusals do not pick the easy ones.
"""

import time

import numpy as np

import runscan

from ..markdown import table
from ..screen.section import Section
from ..speed.figures import Figure
from .noises import HARDER, USUAL, Noise, filtered
from .streams import Floats

SEED = 2028
STREAMS = 200
STABLE, SHIFTED = 3000, 300  # new values in a stream
SHIFTS = (2, 6)


def measure(fewer: int) -> Section:
    rng, streams = np.random.default_rng(SEED), STREAMS // fewer
    usual = {name: _figures(noise, rng, streams, 300) for name, noise in USUAL.items()}
    harder = {name: _figures(noise, rng, streams, 500) for name, noise in HARDER.items()}
    head = ["noise", "run length", *(f"delay at {shift} sd" for shift in SHIFTS)]
    text = "".join(
        table(
            title, head, [[k, f"{n:,.0f}", f"{a:.1f}", f"{b:.1f}"] for k, (n, a, b) in rows.items()]
        )
        + "\n"
        for title, rows in (("Baselines of 300", usual), ("Harder, baselines of 500", harder))
    )
    _, small, large = np.mean(list(usual.values()), axis=0)
    figures = [
        Figure("mean delay at 2 sd, baselines of 300", small, "values", at_most=32),
        Figure("mean delay at 6 sd", large, "values", at_most=6),
        Figure("delay at 2 sd, independent", usual["independent"][1], "values", at_most=6),
        Figure("an update with a memory", _update_seconds(rng) * 1e6, "µs", at_most=30),
    ]
    text += table("With a memory", ["measure", "measured", "target"], [f.row() for f in figures])
    misses = [f"{k}: run length {n:.0f}" for k, (n, *_) in (usual | harder).items() if n < 500]
    return Section(text, misses + [one.name for one in figures if one.is_miss()])


def _figures(noise: Noise, rng: np.random.Generator, streams: int, n: int) -> list[float]:
    """The values watched for each false alarm, then the mean delay at each shift."""
    watched = alarms = 0
    delays = []
    for y in noise(rng, (streams, n + STABLE)):
        base = runscan.baseline(y[:n], chart="correlated", force=True)
        seen = runscan.monitor(base, y[n:])
        watched, alarms = watched + seen.n + seen.missing, alarms + seen.signal
        delays.append([_delay(base, y[n : n + SHIFTED] + shift) for shift in SHIFTS])
    return [watched / max(alarms, 1), *np.mean(delays, axis=0)]


def _delay(base: runscan.Baseline, new: Floats) -> int:
    return runscan.monitor(base, new).alarm or len(new)


def _update_seconds(rng: np.random.Generator) -> float:
    """Of a coarse gauge on a control loop, which takes draws and several weights."""
    y = np.round(4 * filtered(rng, (1, 20_500), 1.6, -0.72)[0])
    live = runscan.Monitor(
        runscan.baseline(y[:500], chart="correlated", force=True), run_length=10_000
    )
    began = time.process_time()
    for value in y[500:].tolist():
        if live.update(value).signal:
            break
    return (time.process_time() - began) / live.result.n
