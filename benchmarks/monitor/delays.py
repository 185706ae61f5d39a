"""How soon a change is caught at a run length of 500, and how well it is told."""

from typing import NamedTuple

import numpy as np

import runscan

from ..markdown import table
from ..screen.section import Section
from .streams import NOISES, unassessed

STREAMS = 2000
CUT_OFF = 200
TARGET = 10.7  # the Lepage chart of the R package cpm 2.3, on the first table's design
DATA = ("normal", "exponential", "t(3)")


class Change(NamedTuple):
    name: str
    kind: str
    add: float = 0
    times: float = 1


class Outcome(NamedTuple):
    """Means over the streams that raised no alarm before the change."""

    delay: float
    caught: float
    right_kind: float  # these two are shares of those caught
    near_start: float


CHANGES = (
    Change("+1 sd", "higher", add=1),
    Change("−1 sd", "lower", add=-1),
    Change("+2 sd", "higher", add=2),
    Change("scale × 2", "wider", times=2),
)
SMALLER = (Change("+0.5 sd", "higher", add=0.5), Change("scale × 1.5", "wider", times=1.5))


def measure(fewer: int) -> Section:
    rng, streams = np.random.default_rng(2), STREAMS // fewer
    texts, misses = [], []
    for quiet, when in ((0, "at once"), (50, "after 50 more values")):
        found = [[_outcome(c, data, 100, quiet, streams, rng) for data in DATA] for c in CHANGES]
        rows = [
            [change.name, *(_joined(row, field) for field in ("delay", "right_kind", "near_start"))]
            for change, row in zip(CHANGES, found, strict=True)
        ]
        mean = np.mean([outcome.delay for row in found for outcome in row])
        header = ["change", f"mean delay: {' / '.join(DATA)}", "right kind", "start within 3"]
        title = f"A baseline of 100; the change comes {when}"
        texts.append(table(title, header, [*rows, ["mean", f"{mean:.2f}", "", ""]]))
        if mean > TARGET:
            misses.append(f"mean delay {mean:.2f} for a change {when}; the target is {TARGET}")

    lengths = (20, 50, 100, 500)
    rows = [
        [c.name, *(f"{_outcome(c, 'normal', n, 0, streams, rng).caught:.2f}" for n in lengths)]
        for c in (SMALLER[0], CHANGES[0], SMALLER[1], CHANGES[3])
    ]
    header = ["change", *(f"baseline of {n}" for n in lengths)]
    texts.append(table(f"Share caught within {CUT_OFF} values, normal data", header, rows))
    return Section("\n".join(texts), misses)


def _outcome(
    change: Change, data: str, n: int, quiet: int, streams: int, rng: np.random.Generator
) -> Outcome:
    results = []
    for _ in range(streams):
        values = NOISES[data](rng, n + quiet + CUT_OFF)
        values[n + quiet :] = values[n + quiet :] * change.times + change.add
        seen = runscan.monitor(unassessed(values[:n], rng), values[n:])
        if seen.n > quiet:
            results.append(seen)
    caught = [(seen.kind, seen.since) for seen in results if seen.since is not None]
    return Outcome(
        delay=float(np.mean([seen.n - quiet for seen in results])),
        caught=len(caught) / len(results),
        right_kind=float(np.mean([kind == change.kind for kind, _ in caught])),
        near_start=float(np.mean([abs(since - quiet - 1) <= 3 for _, since in caught])),
    )


def _joined(row: list[Outcome], field: str) -> str:
    digits = 1 if field == "delay" else 2
    return " / ".join(f"{getattr(outcome, field):.{digits}f}" for outcome in row)
