"""Measure the correlated chart's cost, on Linux or macOS. The exit status is 1 on a miss."""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..markdown import table
from ..speed.figures import RUNSCAN, Figure, run


def decisions() -> Iterator[Figure]:
    for kind, step in (("stable", 0), ("signalling", 4)):
        yield Figure(f"a {kind} series of 500", 1000 * _work(500, step)[0], "ms", 5)
        seconds, peak = _work(1_000_000, step)
        yield Figure(f"a {kind} series of a million, first call", seconds, "s", 3)
        yield Figure(f"a {kind} series of a million: memory", peak / 2**20, "MiB", 300)


def building() -> Figure:
    with tempfile.TemporaryDirectory() as folder:
        grid = ("--chart", "correlated", "--n", "30-300", "--jobs", 2)
        done = run(*RUNSCAN, "build", Path(folder) / "correlated.h5", *grid)
    return Figure("building the shipped table on two cores", done.seconds / 60, "minutes", 30)


def _work(n: int, step: float) -> tuple[float, int]:
    done = run(sys.executable, "-m", f"{__package__}.workloads", n, step)
    return float(done.output.splitlines()[-1]), done.peak


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.correlated.speed", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out building the table")
    figures = list(decisions()) if parser.parse_args().quick else [*decisions(), building()]
    print(table("The correlated chart", ("", "measured", "target"), (f.row() for f in figures)))
    return int(any(figure.is_miss() for figure in figures))


if __name__ == "__main__":
    sys.exit(main())
