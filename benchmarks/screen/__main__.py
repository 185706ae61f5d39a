"""Measure the screen on seeded synthetic series. The exit status is 1 if a target is missed."""

import argparse
import sys
from functools import partial

from . import false_alarms, mix, scenarios
from .section import report


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.screen", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="use a tenth of the series")
    fewer = 10 if parser.parse_args().quick else 1

    return report(
        partial(false_alarms.measure, 50_000 // fewer),
        scenarios.measure,
        partial(mix.measure, 2000 // fewer),
    )


if __name__ == "__main__":
    sys.exit(main())
