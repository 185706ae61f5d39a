"""The measurements and their targets, a function for each group."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from .figures import RUNSCAN, Figure, run, work

_DATA = {"stable": 0, "shifted": 3}  # the step halfway, in standard deviations
_SHIPPED = {
    "charts.h5": ("--chart", "runs,scan,longest,step,alternation", "--n", "1-100"),
    "screen.h5": ("--chart", "screen", "--n", "101-150"),
}


def decisions(folder: Path) -> Iterator[Figure]:
    for data, shift in _DATA.items():
        took = work("decisions", 100, shift)[0]
        yield Figure(f"{data}: `numpy.sort`", took["sort"], "µs")
        for name, most in (("R-1", 100), ("R-2", 100), ("screen", 1000)):
            yield Figure(f"{data}: {name}", took[name], "µs", most)
        yield Figure(f"{data}: statsmodels' runs test", took["statsmodels"], "µs")
        yield Figure(f"{data}: shewhart's individuals chart", took["shewhart"], "µs")
        lead = took["statsmodels"] / max(took["R-1"], took["R-2"])
        yield Figure(f"{data}: statsmodels over the slower of R-1 and R-2", lead, "×", at_least=2)
        lead = took["shewhart"] / took["screen"]
        yield Figure(f"{data}: shewhart over the screen", lead, "×", at_least=5)
    for name, microseconds in work("decisions", 1000, 0)[0].items():
        yield Figure(f"stable, n = 1000: {name}", microseconds, "µs")


def start(folder: Path) -> Iterator[Figure]:
    # As in an installation, where the modules are compiled once.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    example = Path(__file__).parents[2] / "examples/roughness.csv"
    commands = ((sys.executable, "-c", "import numpy, h5py, typer"), (*RUNSCAN, "check", example))
    floors, checks = zip(*([run(*words) for words in commands] for _ in range(31)), strict=True)
    floor, check = (median(done.seconds for done in runs[1:]) for runs in (floors, checks))
    yield Figure("importing numpy, h5py and typer", floor, "s")
    yield Figure("importing them: memory", floors[-1].peak / 2**20, "MiB")
    yield Figure("`runscan check`", check, "s")
    yield Figure("`runscan check` over the imports", check / floor, "×", 1.5)
    yield Figure("`runscan check`: memory", checks[-1].peak / 2**20, "MiB", 55)


def batch(folder: Path) -> Iterator[Figure]:
    usual, tenfold = (work("many", count)[0] for count in (100_000, 1_000_000))
    for name, most in (("sort", None), ("R-1", 1), ("R-2", 1), ("screen", 5)):
        yield Figure(f"100,000 series: {name}", usual[name], "s", most)
    yield Figure("100,000 series: working memory", usual["working"] / 1e6, "MB")
    yield Figure("1,000,000 series: screen", tenfold["screen"], "s")
    growth = tenfold["working"] / usual["working"]
    yield Figure("1,000,000 series: growth of the working memory", growth, "×", 1.1)


def long(folder: Path) -> Iterator[Figure]:
    peaks = []
    for data, shift in _DATA.items():
        for n, most in ((1000, 1), (5000, 10), (20_000, 60)):
            seconds, peak = work("long_screen", n, shift)
            peaks.append(peak)
            yield Figure(f"{data}: screen at n = {n:,}", seconds, "s", most)
        yield Figure(
            f"{data}: slowest scan at n = 2,000", work("slowest_scan", 2000, shift)[0], "s", 30
        )
    yield Figure("the screens' largest memory", max(peaks) / 1e6, "MB", 1000)
    slow = ("limit", "pattern", "--pattern", "10,0110", "--n", 20_000, "--p0", 0.5)
    yield Figure("refusing a request of minutes", run(*RUNSCAN, *slow, status=2).seconds, "s", 1)


def tables(folder: Path) -> Iterator[Figure]:
    builds = [
        run(*RUNSCAN, "build", folder / name, *grid, "--jobs", 2) for name, grid in _SHIPPED.items()
    ]
    yield Figure("rebuilding both shipped tables", sum(done.seconds for done in builds), "s", 240)
    # Two workers and their parent.
    peak = 3 * max(done.peak for done in builds)
    yield Figure("rebuilding: three times the largest process", peak / 1e6, "MB", 2000)
    yield Figure("`runscan verify`", run(*RUNSCAN, "verify").seconds, "s", 30)
