"""The time and memory that phases take, apart from the charts that signal."""

import tracemalloc
from collections.abc import Callable
from time import process_time

import numpy as np

import runscan
from runscan._base.sample import sample_of
from runscan._locating.account import account

from ..markdown import table
from ..screen.section import Section
from ..study.model import Floats, stream
from .curves import SHAPES

CALLS = 10  # of statsmodels' runs test, for a signalling screen with its text at n = 100
SECONDS, MEBIBYTES, GROWTH = 1, 100, 15
_SHORT, _LONG = 2000, 20_000

_SHAPES: dict[str, Callable[[Floats, Floats], Floats]] = {
    "one step": lambda time, z: z + (time > 0.4),
    "40 steps": lambda time, z: z + 4 * (np.floor(40 * time**1.5) % 2),
    "tool wear": lambda time, z: z + 5 * (7 * time**1.5 % 1),
    **SHAPES,
}


def measure(rounds: int) -> Section:
    rows, misses = [], []
    for name, shape in _SHAPES.items():
        short, long = (
            shape(np.linspace(0, 1, n, endpoint=False), stream("cost", name).standard_normal(n))
            for n in (_SHORT, _LONG)
        )
        took = [min(_seconds(_phases, [y]) for _ in range(rounds)) for y in (short, long)]
        tracemalloc.start()
        _phases(long)
        peak = tracemalloc.get_traced_memory()[1] / 2**20
        tracemalloc.stop()
        growth = took[1] / took[0]
        rows.append([name, f"{took[1]:.3f} s", f"{peak:.0f} MiB", f"{growth:.1f}"])
        if took[1] > SECONDS or peak > MEBIBYTES or growth > GROWTH:
            misses.append(f"phases of {', '.join(rows[-1])} times the time at n = {_SHORT:,}")
    header = ["series", "time", "memory", f"time over that at n = {_SHORT:,}"]
    calls = _calls(rounds)
    if calls > CALLS:
        misses.append(f"a signalling screen with its text takes {calls:.1f} calls")
    text = f"\nA signalling screen and its text, n = 100: {calls:.1f} of statsmodels' runs tests.\n"
    return Section(table(f"Phases at n = {_LONG:,}", header, rows) + text, misses)


def _phases(y: Floats) -> object:
    return account(sample_of(y), True, ())


def _seconds(call: Callable[[Floats], object], series: list[Floats]) -> float:
    start = process_time()
    for y in series:
        call(y)
    return process_time() - start


def _calls(rounds: int) -> float:
    """The two take turns on fresh series, and the best round of each counts."""
    from statsmodels.sandbox.stats.runs import runstest_1samp

    stepped = stream("cost").standard_normal((4 * rounds, 25, 100)) + 2 * (np.arange(100) >= 50)
    ours, theirs = [], []
    for series in map(list, stepped):
        ours.append(_seconds(lambda y: str(runscan.screen(y)), series))
        theirs.append(_seconds(lambda y: runstest_1samp(y, cutoff="median"), series))
    return min(ours) / min(theirs)
