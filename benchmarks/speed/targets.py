"""The measurements and their targets, a function for each group."""

from collections.abc import Iterator
from pathlib import Path

from .figures import RUNSCAN, Figure, run, work

_DATA = {"stable": 0, "shifted": 3}  # the step halfway, in standard deviations
_SHIPPED = {
    "charts.h5": ("--chart", "runs,scan,longest,step,alternation", "--n", "1-100"),
    "screen.h5": ("--chart", "screen", "--n", "101-150"),
}


def decisions(folder: Path) -> Iterator[Figure]:
    """The ratios to statsmodels guard those of release 1.1.0, with room for their variation."""
    for data, shift in _DATA.items():
        took = work("decisions", 100, shift)[0]
        peer = took["statsmodels"]
        for name, most in (("R-1", 100), ("R-2", 100), ("screen", None if shift else 1000)):
            yield Figure(f"{data}: {name}", took[name], "µs", most)
        yield Figure(f"{data}: statsmodels' runs test", peer, "µs")
        yield Figure(f"{data}: shewhart's individuals chart", took["shewhart"], "µs")
        lead, least = peer / max(took["R-1"], took["R-2"]), 1.8 if shift else 2.8
        yield Figure(f"{data}: statsmodels over the slower of R-1 and R-2", lead, "×", None, least)
        calls = took["screen"] / peer
        yield Figure(f"{data}: the screen over statsmodels", calls, "×", 10 if shift else 1.9)
        if not shift:
            lead = took["shewhart"] / took["screen"]
            yield Figure(f"{data}: shewhart over the screen", lead, "×", at_least=5)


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
