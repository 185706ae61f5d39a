"""Reproduce section 4 of Wu (2025) on seeded synthetic series.

The exit status is 1 if a false-alarm rate of R-1 or R-2 is over four standard errors from 0.005.
"""

import argparse
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from .plots import draw
from .simulation import Counts, deviation, run
from .tables import tables

_FULL = Counts(level=200_000, calibration=100_000, power=5000)
_QUICK = Counts(level=10_000, calibration=4000, power=400)


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.study", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="use few series, for a rough look")
    parser.add_argument(
        "--plots", type=Path, default="build/study", metavar="FOLDER", help="default: %(default)s"
    )
    arguments = parser.parse_args()
    try:
        arguments.plots.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        parser.error(f"cannot make the folder {arguments.plots}: {error.strerror}")

    with ProcessPoolExecutor(min(os.cpu_count() or 1, 6), get_context("spawn")) as pool:
        study = run(_QUICK if arguments.quick else _FULL, pool)
    print(*tables(study), sep="\n", flush=True)
    draw(study, arguments.plots)

    misses = [
        f"Missed: {chart}, n = {n}, {noise}: the false-alarm rate is {rate:.5f}\n"
        for (chart, n, noise), rate in study.levels.items()
        if abs(deviation(rate, study.counts.level)) > 4
    ]
    sys.stderr.writelines(misses)
    return int(bool(misses))


if __name__ == "__main__":
    sys.exit(main())
