"""Measure the rank chart on seeded synthetic series. The exit status is 1 if a target is missed."""

import argparse
import sys
from functools import partial

from ..screen.section import report
from . import false_alarms, power


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.ranks", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="use a tenth of the series")
    fewer = 10 if parser.parse_args().quick else 1

    return report(
        power.on_fixed_samples,
        partial(power.on_the_mix, 100 // fewer),
        partial(false_alarms.simulated, fewer),
        partial(false_alarms.attained, 1_000_000 // fewer),
        false_alarms.enumerated,
    )


if __name__ == "__main__":
    sys.exit(main())
