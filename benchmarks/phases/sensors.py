"""Accounts of sensor data: noise with a memory, coarse gauges, flat stretches and spikes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import runscan
from runscan._base.sample import sample_of
from runscan._locating.account import account

from ..markdown import table
from ..monitor.noises import USUAL
from ..screen.section import Section
from ..study.model import Floats, stream
from .findings import signals

NOTED, NEEDLESS = 0.85, 0.05
_N = 100


class Change(NamedTuple):
    """`apply` takes the noise, and the time from 0 to 1, in which the `cuts` are given too."""

    apply: Callable[[Floats, Floats], Floats]
    cuts: tuple[float, ...]
    kind: str = "higher"


CHANGES = {
    "step 2": Change(lambda y, at: y + 2 * (at >= 0.6), (0.6,)),
    "step 6": Change(lambda y, at: y + 6 * (at >= 0.75), (0.75,)),
    "excursion 4": Change(lambda y, at: y + 4 * ((at >= 0.3) & (at < 0.5)), (0.3, 0.5)),
    "drift 4": Change(lambda y, at: y + 4 * at, ()),
    "spread x3": Change(lambda y, at: y * np.where(at >= 0.5, 3, 1), (0.5,), "wider"),
}


def _series(noise: str, change: str | None, count: int, n: int) -> Floats:
    rows = USUAL[noise](stream("sensors", noise, change, n), (count, n))
    return CHANGES[change].apply(rows, np.arange(n) / n) if change else rows


def noted(count: int) -> Section:
    """The screen's signals that carry the note of correlation, as they should only with memory."""
    cases: list[tuple[str, str | None]] = [(noise, None) for noise in USUAL]
    cases += [("independent", change) for change in CHANGES]
    rows, misses, needless = [], [], []
    for noise, change in cases:
        found = signals(_series(noise, change, count, _N))
        has_note = [any(note.kind == "correlation" for note in one.notes) for one in found]
        rows.append([noise, change or "none", len(found), f"{np.mean(has_note):.3f}"])
        if noise == "independent":
            needless += has_note
        elif np.mean(has_note) < NOTED:
            misses.append(f"{noise}: {np.mean(has_note):.3f} of the signals carry the note")
    rows.append(["independent", "all", len(needless), f"{np.mean(needless):.3f}"])
    if np.mean(needless) > NEEDLESS:
        misses.append(f"{np.mean(needless):.3f} of the signals carry a needless note")
    title = f"Sensor noise, n = {_N}, {count:,} series a row"
    return Section(table(title, ["noise", "change", "signals", "noted"], rows), misses)


def with_memory(count: int) -> Section:
    """The correlated chart's account, as if every changed series had signalled."""
    rows = []
    for n in (_N, 500):
        shares = {
            noise: [
                np.mean([_is_told(y, CHANGES[change]) for y in _series(noise, change, count, n)])
                for change in CHANGES
            ]
            for noise in USUAL
        }
        shares["all"] = list(np.mean(list(shares.values()), axis=0))
        rows += [[n, noise, *(f"{s:.2f}" for s in own)] for noise, own in shares.items()]
    title = f"With memory: the share told rightly, {count:,} series a cell"
    return Section(table(title, ["n", "noise", *CHANGES], rows), [])


def _is_told(y: Floats, change: Change) -> bool:
    """As its kind, with each cut within 5 values or 2% of the series, and no other."""
    n, told = len(y), account(sample_of(y), True, (), allow_for_memory=True)
    cuts = [phase.start - 1 for phase in told.phases[1:]]
    return (
        len(cuts) == len(change.cuts)
        and all(abs(a - n * b) <= max(5, n / 50) for a, b in zip(cuts, change.cuts, strict=True))
        and told.findings[0].kind == change.kind
        and any(phase.slope for phase in told.phases) == (not change.cuts)
    )


def _noise(name: str, rng: np.random.Generator, n: int) -> Floats:
    return np.asarray(USUAL[name](rng, (1, n))[0])


# The true number of phases, and the series.
_FAULTS: dict[str, tuple[int, Callable[[np.random.Generator], Floats]]] = {
    "coarse gauge, with jitter and a dip": (3, lambda rng: (
        (0.3 * _noise("mild", rng, 900) + np.repeat([50, 49, 50], 300)).round()
        + rng.normal(0, 0.01, 900)
    )),
    "wanders, then flat": (2, lambda rng: np.append(_noise("strong", rng, 200), np.zeros(600))),
    "control loop": (1, lambda rng: _noise("control loop", rng, 60)),
    "spikes, and a step": (2, lambda rng: (
        rng.normal(np.repeat([0, 3], 1000)) + (rng.random(2000) < 0.1) * rng.uniform(30, 60, 2000)
    )),
}  # fmt: skip


def faults(count: int) -> Section:
    rows = []
    for name, (true, draw) in _FAULTS.items():
        rng = stream("sensor faults", name)
        results = [runscan.screen(draw(rng)) for _ in range(count)]
        phases = np.array([len(result.phases) for result in results])
        outliers = max(sum(note.kind == "outlier" for note in one.notes) for one in results)
        rows.append([name, true, f"{np.mean(phases == true):.2f}", phases.max(), outliers])
    header = ["series", "true phases", "share with so many", "most phases", "most outlier notes"]
    return Section(table(f"Sensor faults, {count:,} series a row", header, rows), [])
