"""Runs the study. Every function that a worker runs draws from a stream of its own."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any, NamedTuple, TypeVar

import numpy as np
from tqdm import tqdm

import runscan

from . import peers
from .model import (
    ALPHA,
    CASES,
    LENGTHS,
    NOISES,
    P0S,
    SHIFTS,
    WINDOWS,
    Case,
    Floats,
    recommended,
    signal_rate,
    stable,
    standard_error,
    stream,
)

Key = TypeVar("Key", bound=tuple[Any, ...])
T = TypeVar("T")


class Counts(NamedTuple):
    """How many series make one figure."""

    level: int
    calibration: int
    power: int


class Powers(NamedTuple):
    """One case's results, all from the same noise. The first axis follows SHIFTS."""

    by_p0: dict[str, Floats]  # the second axis follows P0S
    compared: dict[str, Floats]  # every chart; at the recommended p0


@dataclass(frozen=True)
class Study:
    """`levels`, `limits` and `attained` are keyed by chart, n and noise."""

    counts: Counts
    levels: dict[tuple[str, int, str], float]
    limits: dict[tuple[str, int, str], peers.Limit]
    attained: dict[tuple[str, int, str], float]
    powers: dict[Case, Powers]


NORMAL_LIMIT = "ELR, normal limit"


def run(counts: Counts, pool: Executor) -> Study:
    def each(title: str, job: Callable[..., T], keys: Iterable[Key]) -> dict[Key, T]:
        futures = {key: pool.submit(job, *key) for key in keys}
        return {key: futures[key].result() for key in tqdm(futures, title, disable=None)}

    cells = list(product(LENGTHS, NOISES))
    levels = each("in control", partial(_level, counts.level), product(WINDOWS, LENGTHS, NOISES))

    null = each("calibration", partial(peers.in_control, "calibrate", counts.calibration), cells)
    limits = {
        (peer, n, noise): peers.calibrate(peer, noise, {other: null[n, other] for other in NOISES})
        for peer, (n, noise) in product(peers.PEERS, cells)
    }
    checked = each("attained levels", partial(_attained, counts.calibration, limits), cells)
    attained = {(chart, *cell): rate for cell in cells for chart, rate in checked[cell].items()}

    powers = each("power", partial(_powers, counts.power, limits), CASES)
    return Study(counts, levels, limits, attained, powers)


def deviation(rate: float, count: int) -> float:
    """How many standard errors a false-alarm rate lies from ALPHA."""
    return (rate - ALPHA) / standard_error(ALPHA, count)


def _level(count: int, chart: str, n: int, noise: str) -> float:
    rng = stream("level", chart, n, noise)
    p0 = recommended(chart, "middle", noise)
    return signal_rate(chart, p0, stable(noise, rng, count, n), rng)


def _attained(
    count: int, limits: dict[tuple[str, int, str], peers.Limit], n: int, noise: str
) -> dict[str, float]:
    series = stable(noise, stream("attained", n, noise), count, n)
    found = peers.statistics(series)
    rates = _rival_rates(series, found, limits, noise)
    rates[NORMAL_LIMIT] = float((found["ELR"] > limits["ELR", n, "normal"].value).mean())
    return rates


def _rival_rates(
    series: Floats,
    found: dict[str, Floats],
    limits: dict[tuple[str, int, str], peers.Limit],
    noise: str,
) -> dict[str, float]:
    n = series.shape[1]
    signals = {peer: found[peer] > limits[peer, n, noise].value for peer in peers.PEERS}
    signals["screen"] = runscan.batch(series, alpha=ALPHA).signal
    return {chart: float(signal.mean()) for chart, signal in signals.items()}


def _powers(
    count: int, limits: dict[tuple[str, int, str], peers.Limit], n: int, time: str, model: str
) -> Powers:
    case = Case(n, time, model)
    noise, rng = case.noise, stream("power", *case)
    before = stable(noise, rng, count, n)
    by_p0 = {chart: np.zeros((len(SHIFTS), len(P0S))) for chart in WINDOWS}
    rivals = []
    for row, shift in enumerate(SHIFTS):
        series = case.stepped(before, shift)
        for chart in WINDOWS:
            by_p0[chart][row] = [signal_rate(chart, p0, series, rng) for p0 in P0S]
        rivals.append(_rival_rates(series, peers.statistics(series), limits, noise))
    compared = {
        chart: by_p0[chart][:, P0S.index(recommended(chart, time, noise))] for chart in WINDOWS
    }
    compared |= {chart: np.array([rates[chart] for rates in rivals]) for chart in rivals[0]}
    return Powers(by_p0, compared)
