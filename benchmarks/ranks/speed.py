"""Measure the rank chart's speed, on Linux or macOS. The exit status is 1 if a target is missed."""

import argparse
import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..markdown import table
from ..speed.figures import RUNSCAN, Figure, run

_CALLS = "× statsmodels"


def decisions() -> Iterator[Figure]:
    yield Figure("a stable series of 100, no ties", _work("decisions", 0, False)[0], _CALLS, 1.3)
    yield Figure("a stable series of 100 with ties", _work("decisions", 0, True)[0], _CALLS, 10)
    yield Figure("a signalling series of 100 with ties", _work("decisions", 2, True)[0], _CALLS, 75)
    yield Figure("`batch`, 100,000 series of 100", _work("many", 100_000)[0], "× the screen", 1)
    for n, most in ((1000, 0.1), (5000, 0.5), (20_000, 2)):
        seconds, peak = _work("long", n)
        yield Figure(f"a signalling series of {n:,}, first call", seconds, "s", most)
        yield Figure(f"a signalling series of {n:,}: memory", peak / 2**20, "MiB", 150)


def building() -> Figure:
    with tempfile.TemporaryDirectory() as folder:
        grid = ("--chart", "ranks", "--n", "10-200", "--jobs", 2)
        done = run(*RUNSCAN, "build", Path(folder) / "ranks.h5", *grid)
    return Figure("building the shipped table on two cores", done.seconds / 60, "minutes", 20)


def _work(name: str, *arguments: object) -> tuple[float, int]:
    """What a function of `workloads` returns in a fresh process, and that process's peak."""
    done = run(sys.executable, "-m", f"{__package__}.workloads", name, json.dumps(arguments))
    return float(done.output.splitlines()[-1]), done.peak


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.ranks.speed", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out building the table")
    quick = parser.parse_args().quick
    figures = list(decisions()) if quick else [*decisions(), building()]
    print(table("The rank chart", ("", "measured", "target"), (f.row() for f in figures)))
    return int(any(figure.is_miss() for figure in figures))


if __name__ == "__main__":
    sys.exit(main())
