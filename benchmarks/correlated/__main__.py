"""Measure the correlated chart on seeded synthetic series. The exit status is 1 on a miss."""

import argparse
import sys
from functools import partial

from ..screen.section import report
from . import verdicts


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.correlated", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="use a tenth of the series")
    parser.add_argument("--seed", type=int, default=2026, help="nothing was tuned on the default")
    given = parser.parse_args()
    fewer = 10 if given.quick else 1

    return report(
        partial(verdicts.false_alarms, given.seed, 2000 // fewer),
        partial(verdicts.power, given.seed, 400 // fewer),
        partial(verdicts.harder_noises, given.seed, 1000 // fewer),
    )


if __name__ == "__main__":
    sys.exit(main())
