"""The mean run length without a change, simulated through the public functions."""

import numpy as np

import runscan

from ..markdown import table
from ..screen.section import Section
from .streams import NOISES, Noise

STREAMS = 1000
LENGTHS = (20, 50, 100, 500)


def measure(fewer: int) -> Section:
    rng = np.random.default_rng(1)
    exact = runscan.Monitor(runscan.baseline([1, 2])).result.attained_run_length
    assert exact is not None
    rows, misses, everything = [], [], []
    for name, noise in NOISES.items():
        row = [name]
        for n in LENGTHS:
            lengths = [_run_length(noise, n, rng) for _ in range(STREAMS // fewer)]
            everything += lengths
            row.append(f"{np.mean(lengths):.0f}")
            misses += _if_off(f"{name}, baseline of {n}", lengths, exact)
        rows.append(row)
    misses += _if_off("all streams", everything, exact)
    title = f"Mean run length without a change; exactly {exact}"
    text = table(title, ["data", *(f"baseline of {n}" for n in LENGTHS)], rows)
    text += (
        f"\nEach of {STREAMS // fewer:,} streams, with a standard error of about "
        f"{exact / (STREAMS // fewer) ** 0.5:.0f}. All together: {np.mean(everything):.1f} ± "
        f"{_error(everything):.1f}.\n"
    )
    return Section(text, misses)


def _run_length(noise: Noise, n: int, rng: np.random.Generator) -> int:
    live = runscan.Monitor(runscan.baseline(noise(rng, n), force=True))
    while not live.extend(noise(rng, 1000)).signal:
        pass
    return live.result.n


def _error(lengths: list[int]) -> float:
    return float(np.std(lengths, ddof=1) / len(lengths) ** 0.5)


def _if_off(name: str, lengths: list[int], exact: float) -> list[str]:
    mean = np.mean(lengths)
    is_off = abs(mean - exact) > 4 * _error(lengths)
    return [f"{name}: mean run length {mean:.0f} against {exact}"] if is_off else []
